// Gives each loop a preheader, which is its only way in and ends in a jump, and a single latch (loop simplification).
//
//     a:    branch c -> head, done           a:         branch c -> preheader, done
//     head: branch d -> x, y         =>      preheader: jump head
//     x:    jump head                        head:      branch d -> x, y
//     y:    jump head                        x:         jump latch
//                                            y:         jump latch
//                                            latch:     jump head
//
// The other loop passes then have one place for what comes before the loop, and one for what ends an iteration.
#include "ir/analysis/loop_nest.hpp"
#include "passes/edit/edit.hpp"
#include "passes/pass.hpp"

namespace cminus::ssa {

Changed shape_loops(Function& function, Context& context) {
    const ControlFlow flow(function);
    const std::size_t blocks_before = function.blocks.size();
    for (const LoopId id : flow.loops.ids()) {
        const Loop& loop = flow.loops[id];
        const Position position = position_of(function[loop.header].terminator);
        std::vector<BlockId> entries;
        for (const BlockId from : flow.graph.predecessors(loop.header)) {
            if (!flow.loops.contains(id, from)) entries.push_back(from);
        }
        const bool has_preheader = entries.size() == 1 && is<Jump>(function[entries[0]].terminator);
        if (!has_preheader) {
            context.remarks.done(position, "this loop now has a preheader");
            funnel(function, entries, loop.header, "preheader");
        }
        if (loop.latches.size() > 1) {
            context.remarks.done(position, "this loop now has one latch");
            funnel(function, loop.latches, loop.header, "latch");
        }
    }
    if (function.blocks.size() == blocks_before) return Changed::no;
    function.order = Graph(function).reverse_postorder();
    return Changed::yes;
}

}  // namespace cminus::ssa
