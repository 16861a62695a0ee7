// Loop rotation. `while (c) body` becomes `if (c) do body while (c)`, by giving the way in its own copy of the test.
// That saves the jump back in every iteration, and makes the body certain to run once the loop is entered.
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
        if (size_of(function[header], context.target.costs) > largest) {
            context.remarks.missed(position, "this loop's test is too large to copy");
            continue;
        }
        if (!context.may_copy({routine_worth, size_of(function[header], context.target.costs)}, position,
                              "a copy of this loop's test"))
            continue;
        context.remarks.done(position, "this loop is now tested at its bottom");
        clone_for_edge(function, nest.preheader(loop), header);
        rotated = true;
    }
    if (rotated) {
        repair(function);
    }
    return changed_if(rotated);
}

}  // namespace cminus::ssa
