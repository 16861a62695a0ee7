#include "ir/analysis/phi_cost.hpp"

#include "ir/analysis/dominators.hpp"

namespace cminus::ssa {
namespace {

/// Costs count the inputs of phis. Each variable has an allowance of its own, and all share a reserve.
constexpr std::size_t allowance_per_assignment = 12, shared_reserve = 20'000;

class PhiCounter {
public:
    explicit PhiCounter(const Function& function)
        : graph_(function), frontiers_(Dominators(graph_).frontiers(graph_)), last_counted_(function.blocks.size()) {}

    /// Over the iterated dominance frontier of the assignments. It stops counting once it is past `limit`.
    std::size_t count_inputs(std::vector<BlockId> pending, std::size_t limit) {
        ++variable_;
        std::size_t inputs = 0;
        while (!pending.empty() && inputs <= limit) {
            const BlockId block = pending.back();
            pending.pop_back();
            for (const BlockId join : frontiers_[block]) {
                if (last_counted_[join] == variable_) continue;
                last_counted_[join] = variable_;
                inputs += graph_.predecessors(join).size();
                pending.push_back(join);
            }
        }
        return inputs;
    }

private:
    Graph graph_;
    BlockLists frontiers_;
    IdVector<BlockId, std::size_t> last_counted_;  ///< The latest variable that has a phi here.
    std::size_t variable_ = 0;
};

}  // namespace

std::vector<bool> need_too_many_phis(const Function& function, const std::vector<std::vector<BlockId>>& variables) {
    std::vector<bool> too_many(variables.size());
    const std::size_t most_edges = 2 * function.order.size();
    if (variables.size() * most_edges <= shared_reserve) return too_many;

    PhiCounter counter(function);
    std::size_t reserve = shared_reserve + 4 * most_edges;
    for (std::size_t i = 0; i < variables.size(); ++i) {
        const std::size_t own = allowance_per_assignment * variables[i].size();
        const std::size_t inputs = counter.count_inputs(variables[i], own + reserve);
        too_many[i] = inputs > own + reserve;
        if (inputs > own) reserve -= std::min(reserve, inputs - own);
    }
    return too_many;
}

}  // namespace cminus::ssa
