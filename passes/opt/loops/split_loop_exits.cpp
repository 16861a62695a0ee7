// Gives a block of its own to each edge that carries values out of a loop (edge splitting).
//
//     body: branch c -> body, done           body: branch c -> body, exit
//     done: x = phi body: t, ...     =>      exit: jump done
//                                            done: x = phi exit: t, ...
//
// `sink` can then move the computation of `t` there.
#include "ir/analysis/loop_nest.hpp"
#include "passes/edit/edit.hpp"
#include "passes/pass.hpp"

namespace cminus::ssa {

Changed split_loop_exits(Function& function, Context& context) {
    const ControlFlow flow(function);
    Changed changed = Changed::no;
    for (const BlockId from : flow.graph.reverse_postorder()) {
        const LoopId loop = flow.loops.loop_of(from);
        for (const BlockId to : flow.graph.successors(from)) {
            if (!loop || flow.loops.contains(loop, to) || function[to].phis.empty()) continue;
            context.remarks.done(position_of(function[from].terminator), "this way out of the loop now has a block");
            split_edge(function, from, to, "exit");
            changed = Changed::yes;
        }
    }
    return changed;
}

}  // namespace cminus::ssa
