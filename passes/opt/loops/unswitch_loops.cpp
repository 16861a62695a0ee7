// Moves a test that a loop does not change in front of it (loop unswitching).
//
//     body: branch gt k, 0 -> yes, no          entry:  branch gt k, 0 -> body, body.1
//     yes:  ...                          =>    body:   the loop, with only `yes`
//     no:   ...                                body.1: the loop, with only `no`
//
// One run of the pass takes one test out of each inner loop. `hoist-invariants` must have moved its operands out.
#include "ir/analysis/induction.hpp"
#include "passes/edit/clone.hpp"
#include "passes/edit/edit.hpp"
#include "passes/edit/hot_loops.hpp"
#include "passes/opt/purse.hpp"
#include "passes/pass.hpp"

namespace cminus::ssa {
namespace {

/// The first block that ends in such a test, or none. A guard against a rare case is not worth a second loop.
BlockId find_invariant_test(const Function& function, const LoopNest& nest, LoopId loop) {
    const Induction induction(function, nest, loop);
    for (const BlockId block : nest.loops.blocks(loop)) {
        const auto* test = get_if<Branch>(&function[block].terminator);
        const bool is_invariant = test && induction.is_invariant(test->left) && induction.is_invariant(test->right);
        if (is_invariant && test->likelihood == Likelihood::unknown) return block;
    }
    return {};
}

void unswitch(Function& function, const LoopNest& nest, LoopId loop, BlockId tester) {
    const BlockId preheader = nest.preheader(loop), header = nest.loops[loop].header;
    const Branch test = get<Branch>(function[tester].terminator);
    BlockMap copy_of = clone_blocks(function, nest.loops.blocks(loop));
    add_guards(function, preheader, {&test, 1}, add_entry(function, preheader, header, copy_of[header], "unswitched"));
    decide_branch(function, tester, true);
    decide_branch(function, copy_of[tester], false);
}

bool unswitch_if_it_pays(Function& function, const LoopNest& nest, const HotLoop& hot, Purse& purse, Context& context) {
    const BlockId tester = find_invariant_test(function, nest, hot.loop);
    if (!tester) return false;
    const Position position = position_of(function[tester].terminator);
    if (hot.size > context.parameter("size")) {
        context.remarks.missed(position, "this test never changes, but its loop is too large to copy");
        return false;
    }
    const double steps_saved_per_trip = nest.runs_every_time(hot.loop, tester) ? 2 : 1;
    const bool paid = purse.pay(hot.size, steps_saved_per_trip * hot.runs, position, "a loop for each outcome");
    if (!paid) return false;

    context.remarks.done(position, "this test is now made once, before the loop");
    unswitch(function, nest, hot.loop, tester);
    return true;
}

}  // namespace

Changed unswitch_loops(Module& module, Context& context) {
    Purse purse(module, context);
    return changed_if(
        copy_hot_loops(module, context.target.costs, [&](Function& function, const LoopNest& nest, const HotLoop& hot) {
            return unswitch_if_it_pays(function, nest, hot, purse, context);
        }));
}

}  // namespace cminus::ssa
