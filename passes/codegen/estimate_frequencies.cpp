// Writes down how often each block and edge is expected to run (static branch prediction).
//
//     entry: jump loop                     entry: jump loop
//     loop:  JNE n, loop else done   =>    loop:  JNE n, loop else done    * runs 14.3 times
//
// Later passes weigh every instruction by these figures. Without this pass all are 1, and the same passes minimise
// size.
#include <algorithm>
#include "ir/analysis/frequencies.hpp"
#include "ir/mir/mir.hpp"
#include "passes/pass.hpp"

namespace cminus::mir {

Changed estimate_frequencies(LaidOut::Function& function, Context& context) {
    const Graph graph(function);
    const Loops loops(graph, Dominators(graph));
    const Frequencies frequencies(graph, loops, [&](BlockId block) {
        const auto& branch = get<Branch>(function[block].terminator.node);
        return BranchFacts{branch.condition.relation, branch.expected, branch.counts};
    });

    bool changed = false;
    for (const BlockId block : graph.reverse_postorder()) {
        changed |= function[block].frequency != frequencies.of_block(block);
        function[block].frequency = frequencies.of_block(block);
        for_each_edge(function[block].terminator,
                      [&](Edge& edge) { edge.frequency = frequencies.of_edge(block, edge.target); });
    }
    if (!changed) return Changed::no;
    const BlockId hottest =
        std::ranges::max(function.order, {}, [&](BlockId block) { return function[block].frequency; });
    context.remarks.done(function[hottest].terminator.position, "this should be the busiest part of '", function.name,
                         "'");
    return Changed::yes;
}

}  // namespace cminus::mir
