// Writes down how often each block and edge is expected to run (static branch prediction).
//
//     entry: jump loop                     entry: jump loop
//     loop:  JNE n, loop else done   =>    loop:  JNE n, loop else done    * runs 14.3 times
//
// Later passes weigh every instruction by these figures. Without this pass all are 1, and the same passes minimise
// size.
#include <cmath>
#include "ir/analysis/frequencies.hpp"
#include "ir/mir/mir.hpp"
#include "passes/pass.hpp"

namespace cminus::mir {

Changed estimate_frequencies(LaidOut::Function& function, Context& context) {
    const Graph graph(function);
    const Loops loops(graph, Dominators(graph));
    const Frequencies frequencies(graph, loops, [&](BlockId block) {
        const auto& branch = get<Branch>(function[block].terminator.node);
        return BranchFacts{branch.condition.relation, branch.expected};
    });

    for (const BlockId block : graph.reverse_postorder()) {
        function[block].frequency = frequencies.of_block(block);
        for_each_edge(function[block].terminator,
                      [&](Edge& edge) { edge.frequency = frequencies.of_edge(block, edge.target); });
    }
    for (const LoopId loop : loops.ids()) {
        const LaidOut::Block& header = function[loops[loop].header];
        context.remarks.done(header.terminator.position, "this loop runs about ",
                             std::to_string(std::lround(header.frequency)), " times in each call");
    }
    return changed_if(function.order.size() > 1);
}

}  // namespace cminus::mir
