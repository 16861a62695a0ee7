// Ends a counted loop on equality, which needs no care about overflow (linear function test replacement).
//
//     entry: branch lt i, n -> body, done            entry: branch lt i, n -> body, done
//     body:  i.2 = add i.1, 1                  =>    body:  i.2 = add i.1, 1
//            branch lt i.2, n -> body, done                 t = sub i.2, n
//                                                           branch ne t, 0 -> body, done
//
// A counter that starts below its bound and goes up by one cannot pass the bound without meeting it. This is for the
// tests whose operands' ranges were too wide for `shorten-comparisons`.
#include "ir/analysis/induction.hpp"
#include "ir/analysis/orderings.hpp"
#include "passes/edit/builder.hpp"
#include "passes/edit/induction_code.hpp"
#include "passes/opt/workable_loops.hpp"
#include "passes/pass.hpp"

namespace cminus::ssa {
namespace {

/// Whether one of the last few branches on the way to `block` has shown that `test` holds.
bool is_guarded(const Function& function, const LoopNest& nest, BlockId block, const Branch& test) {
    constexpr int farthest = 16;
    for (int distance = 0; block && distance < farthest; ++distance, block = nest.dominators.parent(block)) {
        const BlockId from = nest.dominators.only_way_in(nest.graph, block);
        const auto* earlier = from ? get_if<Branch>(&function[from].terminator) : nullptr;
        if (earlier && implied_outcome(*earlier, block, test) == true) return true;
    }
    return false;
}

}  // namespace

Changed simplify_exit_tests(Function& function, Context& context) {
    const LoopNest nest(function);
    Changed changed = Changed::no;
    for (const LoopId loop : workable_loops(function, nest.loops, context.remarks)) {
        const auto* branch = get_if<Branch>(&function[nest.latch(loop)].terminator);
        if (!branch || constant_of(branch->right) == 0) continue;
        const Induction induction(function, nest, loop);
        const std::optional<ExitTest>& test = induction.exit_test();
        if (!test || std::abs(test->step) != 1 || holds(test->relation, 0, 0)) continue;

        const Induction::Variable* counter = induction.find(induction.find(test->value)->definition.left);
        if (!counter || counter->next != test->value ||
            !is_guarded(function, nest, nest.preheader(loop), {test->relation, counter->initial, test->bound})) {
            context.remarks.missed(test->position, "this counter might start beyond its bound");
            continue;
        }
        context.remarks.done(test->position, "this loop ends when its counter meets its bound");
        Builder builder(function, test->position);
        Block& latch = function[nest.latch(loop)];
        latch.terminator = Branch{Relation::ne,        builder.subtract(test->value, test->bound),
                                  Integer{0},          nest.loops[loop].header,
                                  test->exit,          test->position,
                                  Likelihood::unknown, counts_of_latch(function, nest, loop)};
        builder.append_to(latch.instructions);
        changed = Changed::yes;
    }
    return changed;
}

}  // namespace cminus::ssa
