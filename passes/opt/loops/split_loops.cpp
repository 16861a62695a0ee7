// Cuts a loop in two where a test of its counter changes its outcome (index set splitting).
//
//     body: branch lt i, k -> early, late             body:   the loop with only `early`, while i < min(k, n)
//           ...                                 =>    rest:   branch lt i, n -> body.1, done
//           branch lt i.1, n -> body, done            body.1: the loop with only `late`
//
// Neither loop has the test, so each arm now runs every time, which the other loop passes like. The counter must go up
// by one. A third copy stays as it was, for a counter that would wrap, until `fold-ranges` finds that it cannot.
#include "passes/edit/clone.hpp"
#include "passes/edit/edit.hpp"
#include "passes/edit/hot_loops.hpp"
#include "passes/edit/induction_code.hpp"
#include "passes/edit/loop_guards.hpp"
#include "passes/opt/purse.hpp"
#include "passes/pass.hpp"

namespace cminus::ssa {
namespace {

/// A branch that has one outcome while `counter relation turn`, where the relation is `<` or `<=`, and then the other.
struct TurningTest {
    BlockId block;
    Operand first;  ///< The counter's value.
    Relation relation;
    Operand turn;
    bool early_outcome;
};

std::optional<TurningTest> turning_test_in(const Function& function, BlockId block, const Induction& induction) {
    const auto* branch = get_if<Branch>(&function[block].terminator);
    if (!branch || branch->relation == Relation::eq || branch->relation == Relation::ne) return std::nullopt;
    const auto [relation, left, right] = induction.is_invariant(branch->left)
                                             ? Compare{mirrored(branch->relation), branch->right, branch->left}
                                             : Compare{branch->relation, branch->left, branch->right};
    const Induction::Variable* counter = induction.find(left);
    const bool tests_the_counter = counter && counter->is_counter && induction.is_tested(counter->next);
    if (!tests_the_counter || !induction.is_invariant(right)) return std::nullopt;
    const bool holds_early = holds(relation, 0, 1);
    return TurningTest{block, counter->initial, holds_early ? relation : negated(relation), right, holds_early};
}

/// The first that runs in every iteration and stays in the loop.
std::optional<TurningTest> find_turning_test(const Function& function, const LoopNest& nest, LoopId loop,
                                             const Induction& induction) {
    const std::optional<ExitTest>& exit = induction.exit_test();
    if (!exit || exit->step != 1 || exit->relation == Relation::ne) return std::nullopt;
    const auto is_inside = [&](BlockId block) { return nest.loops.contains(loop, block); };
    for (const BlockId block : nest.loops.blocks(loop)) {
        if (!nest.runs_every_time(loop, block) || !std::ranges::all_of(nest.graph.successors(block), is_inside))
            continue;
        if (const std::optional<TurningTest> test = turning_test_in(function, block, induction)) return test;
    }
    return std::nullopt;
}

/// Puts `stop = min(turn, end)` on the edge from `from`, counting a turn that is included as one more.
ValueId compute_stop(Function& function, BlockId from, BlockId to, const TurningTest& test, const Operand& end) {
    const Position position = position_of(function[test.block].terminator);
    const ValueId stop = function.add_value("stop", function.integer);
    const BlockId choice = split_edge(function, from, to, "choice"),
                  chosen = split_edge(function, choice, to, "chosen");
    const BlockId sooner = function.add_block("sooner");
    function[choice].instructions.push_back({stop, Copy{end}, position});
    function[choice].terminator = Branch{Relation::lt, test.turn, end, sooner, chosen, position};
    const Integer included{test.relation == Relation::le ? 1 : 0};
    function[sooner].instructions.push_back({stop, Binary{Arithmetic::add, test.turn, included}, position});
    function[sooner].terminator = Jump{chosen, position};
    return stop;
}

void split(Function& function, const LoopNest& nest, LoopId loop, const TurningTest& test, LoopGuards& guards) {
    const BlockId preheader = nest.preheader(loop), header = nest.loops[loop].header, latch = nest.latch(loop);
    const ExitTest& exit = *guards.induction().exit_test();
    const Position position = position_of(function[test.block].terminator);
    BlockMap early = clone_blocks(function, nest.loops.blocks(loop));
    BlockMap late = clone_blocks(function, nest.loops.blocks(loop));

    const Integer largest{runtime::largest_word(function.word_bits())};
    guards.require(Relation::lt, test.first, largest);
    if (exit.relation == Relation::le) guards.require(Relation::lt, exit.bound, largest);
    const Operand end = guards.builder().add(exit.bound, Integer{exit.relation == Relation::le ? 1 : 0});

    // The ways in.
    const BlockId unsplit = add_entry(function, preheader, header, header, "unsplit");
    const BlockId already_late = add_entry(function, preheader, header, late[header], "late");
    const BlockId still_early = add_entry(function, preheader, header, early[header], "early");
    const BlockId start = function.add_block("start");
    function[start].terminator = Branch{test.relation, test.first, test.turn, still_early, already_late, position};
    remove_inputs(function, header, preheader);
    function[preheader].terminator = Jump{start, position};
    guards.install(unsplit);

    // The early loop stops at the turn, and then the original test decides whether the late one has anything to do.
    const ValueId stop = compute_stop(function, still_early, early[header], test, end);
    const auto [again, rest] = postpone_exit_test(function, early[latch], early[header], early[header], late[header]);
    function[early[latch]].terminator = Branch{Relation::lt,
                                               exit.value,
                                               stop,
                                               again,
                                               rest,
                                               exit.position,
                                               Likelihood::unknown,
                                               counts_of_latch(function, nest, loop)};
    decide_branch(function, early[test.block], test.early_outcome);
    decide_branch(function, late[test.block], !test.early_outcome);
}

bool split_if_it_pays(Function& function, const LoopNest& nest, const HotLoop& hot, Purse& purse, Context& context) {
    constexpr double steps_saved_per_trip = 2;
    LoopGuards guards(function, nest, hot.loop);
    const std::optional<TurningTest> test = find_turning_test(function, nest, hot.loop, guards.induction());
    if (!test) return false;
    const Position position = position_of(function[test->block].terminator);
    if (hot.size > context.parameter("size")) {
        context.remarks.missed(position, "this test turns only once, but its loop is too large to copy");
        return false;
    }
    const bool paid =
        purse.pay(2 * std::int64_t{hot.size}, steps_saved_per_trip * hot.runs, position, "splitting this loop");
    if (!paid) return false;

    context.remarks.done(position, "the loop is now split where this test turns");
    split(function, nest, hot.loop, *test, guards);
    return true;
}

}  // namespace

Changed split_loops(Module& module, Context& context) {
    Purse purse(module, context);
    return changed_if(
        copy_hot_loops(module, context.target.costs, [&](Function& function, const LoopNest& nest, const HotLoop& hot) {
            return split_if_it_pays(function, nest, hot, purse, context);
        }));
}

}  // namespace cminus::ssa
