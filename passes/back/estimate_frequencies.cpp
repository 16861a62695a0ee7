// Guesses how often each block and edge runs, after Wu and Larus. A few rules give each branch a probability; the
// chance of coming round again gives each loop its number of trips, inner loops first; and the entry's one run is then
// shared out along the edges.
//
// Later passes weigh every instruction by these figures. Without this pass all are 1, and the same passes minimise
// size.

#include <algorithm>

#include "ir/analysis/loops.hpp"
#include "ir/mir/mir.hpp"
#include "passes/pass.hpp"

namespace cminus::mir {
namespace {

class FrequencyEstimator {
public:
    explicit FrequencyEstimator(Function& function)
        : function_(function),
          graph_(function),
          loops_(graph_, Dominators(graph_)),
          trips_(function.blocks.size(), 1) {}

    void run() {
        constexpr float most_trips = 32;
        for (const LoopId id : loops_.ids()) {
            const Loop& loop = loops_[id];
            if (loop.too_tall()) continue;  // It counts as one trip: the loops in it are as hot as can be told.
            share_out(loops_.blocks(id));
            float comes_round = 0;
            for (const BlockId latch : loop.latches)
                comes_round += function_[latch].terminator.frequency_to(loop.header);
            trips_[loop.header] = 1 / std::max(1 - comes_round, 1 / most_trips);
        }
        share_out(graph_.reverse_postorder());
    }

private:
    bool leaves_loop(BlockId from, BlockId to) const {
        return loops_.loop_of(from) && !loops_.contains(loops_.loop_of(from), to);
    }
    bool enters_loop(BlockId from, BlockId to) const {
        const Terminator& end = function_[to].terminator;
        return loops_.depth(end.kind == Kind::jump && !loops_.is_header(to) ? end.target : to) > loops_.depth(from);
    }

    float chance_of_jumping(BlockId block) const {
        constexpr float nearly_always = 0.98F, stays_in_loop = 0.93F, reaches_loop = 0.8F, differs = 0.6F;
        const Terminator& branch = function_[block].terminator;
        const auto either = [](bool jumps, float chance) { return jumps ? chance : 1 - chance; };
        if (branch.expected) return either(*branch.expected, nearly_always);
        if (const bool leaves = leaves_loop(block, branch.target); leaves != leaves_loop(block, branch.otherwise)) {
            return either(!leaves, stays_in_loop);
        }
        if (const bool enters = enters_loop(block, branch.target); enters != enters_loop(block, branch.otherwise)) {
            return either(enters, reaches_loop);
        }
        const bool equality = branch.opcode == Opcode::JEQ || branch.opcode == Opcode::JNE;
        return equality ? either(branch.opcode == Opcode::JNE, differs) : 0.5F;
    }

    /// As if the first of the blocks, which are in reverse postorder, were entered once.
    void share_out(const std::vector<BlockId>& blocks) {
        constexpr float rarest = 1e-4F, commonest = 1e9F;
        for (const BlockId id : blocks) {
            float entries = id == blocks.front() ? 1 : 0;
            for (const BlockId from : graph_.predecessors(id)) {
                if (id != blocks.front() && graph_.rank(from) < graph_.rank(id))
                    entries += function_[from].terminator.frequency_to(id);
            }
            Block& block = function_[id];
            block.frequency = std::clamp(entries * trips_[id], rarest, commonest);
            const float chance = block.terminator.kind == Kind::branch ? chance_of_jumping(id) : 1;
            block.terminator.target_frequency = block.frequency * chance;
            block.terminator.otherwise_frequency = block.frequency * (1 - chance);
        }
    }

    Function& function_;
    Graph graph_;
    Loops loops_;
    IdVector<BlockId, float> trips_;
};

}  // namespace

Changed estimate_frequencies(Function& function, Context& context) {
    const auto frequencies = [&] {
        std::vector<float> all;
        for (const BlockId block : function.order) all.push_back(function[block].frequency);
        return all;
    };
    const std::vector<float> before = frequencies();
    FrequencyEstimator(function).run();
    if (frequencies() == before) return Changed::no;
    const BlockId hottest =
        std::ranges::max(function.order, {}, [&](BlockId block) { return function[block].frequency; });
    context.remarks.done(function[hottest].terminator.position, "this should be the busiest part of '", function.name,
                         "'");
    return Changed::yes;
}

}  // namespace cminus::mir
