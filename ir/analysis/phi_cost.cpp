#include "ir/analysis/phi_cost.hpp"

#include "ir/analysis/frontiers.hpp"

namespace cminus::ssa {
namespace {

/// Costs count the inputs of phis. Each variable has an allowance of its own, and all share a reserve.
constexpr std::size_t allowance_per_assignment = 12, shared_reserve = 20'000;

}  // namespace

std::vector<bool> need_too_many_phis(const Function& function, const std::vector<std::vector<BlockId>>& variables) {
    std::vector<bool> too_many(variables.size());
    const std::size_t most_edges = 2 * function.order.size();
    if (variables.size() * most_edges <= shared_reserve) return too_many;

    const Graph graph(function);
    const Dominators dominators(graph);
    Frontiers frontiers(graph, dominators);
    std::size_t reserve = shared_reserve + 4 * most_edges;
    for (std::size_t i = 0; i < variables.size(); ++i) {
        const std::size_t own = allowance_per_assignment * variables[i].size();
        std::size_t inputs = 0;
        for (const BlockId join : frontiers.iterated(variables[i], own + reserve))
            inputs += graph.predecessors(join).size();
        too_many[i] = inputs > own + reserve;
        if (inputs > own) reserve -= std::min(reserve, inputs - own);
    }
    return too_many;
}

}  // namespace cminus::ssa
