// Tests a loop at its bottom, so that an iteration takes one jump and not two (loop rotation, or inversion).
//
//     entry: jump head                       entry: jump guard
//     head:  branch c -> body, done    =>    guard: branch c -> body, done
//     body:  ...                             body:  ...
//            jump head                              jump head
//                                            head:  branch c -> body, done
//
// The way in gets its own copy of the test. The body is now certain to run once the loop is entered, which the other
// loop passes rely on. Whether the guard can go is left to `propagate-constants`, and joining the blocks to
// `clean-cfg`.
#include "ir/analysis/cost.hpp"
#include "passes/edit/clone.hpp"
#include "passes/edit/edit.hpp"
#include "passes/edit/repair.hpp"
#include "passes/opt/workable_loops.hpp"
#include "passes/pass.hpp"

namespace cminus::ssa {

Changed rotate_loops(Function& function, Context& context) {
    const LoopNest nest(function);
    const std::int64_t largest = context.parameter("size");
    bool rotated = false;
    for (const LoopId loop : workable_loops(function, nest.loops, context.remarks)) {
        const auto leaves = [&](BlockId block) {
            return std::ranges::any_of(nest.graph.successors(block),
                                       [&](BlockId to) { return !nest.loops.contains(loop, to); });
        };
        const BlockId header = nest.loops[loop].header;
        if (!leaves(header) || leaves(nest.latch(loop))) continue;
        const Position position = position_of(function[header].terminator);
        const int size = size_of(function[header], context.target.costs);
        if (size > largest) {
            context.remarks.missed(position, "this loop's test is too large to copy");
            continue;
        }
        const bool granted = context.may_copy({routine_worth, size}, position, "a copy of this loop's test");
        if (!granted) continue;
        context.remarks.done(position, "this loop is now tested at its bottom");
        clone_for_edge(function, nest.preheader(loop), header);
        rotated = true;
    }
    if (rotated) repair(function);
    return changed_if(rotated);
}

}  // namespace cminus::ssa
