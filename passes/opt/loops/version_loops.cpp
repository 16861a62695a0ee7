// Tests a loop's subscripts once, before it (loop versioning).
//
//     body: check_lower i                        guard:   branch ge first i, 0 -> body, checked
//           store a[i], 1                        body:    store a[i], 1
//           i.1 = add i, 1                 =>             ...
//           branch lt i.1, n -> body, done       checked: check_lower i
//                                                         store a[i], 1
//                                                         ...
//
// A subscript that is an induction variable is in range throughout if it is in range at both ends. If the guards hold,
// the loop runs without its checks. If not, a copy runs that still has them, and faults just where the original would.
#include "ir/analysis/cost.hpp"
#include "ir/analysis/induction.hpp"
#include "passes/edit/clone.hpp"
#include "passes/edit/edit.hpp"
#include "passes/edit/hot_loops.hpp"
#include "passes/edit/induction_code.hpp"
#include "passes/edit/loop_guards.hpp"
#include "passes/opt/purse.hpp"
#include "passes/pass.hpp"

namespace cminus::ssa {
namespace {

/// The product of two numbers below this cannot overflow.
constexpr Word small = 1 << 15;

/// `first + further iterations * step`, with guards that keep the product from overflowing.
std::optional<Operand> last_value(LoopGuards& guards, const Operand& first, const Operand& step) {
    const std::optional<Operand> further_iterations = guards.further_iterations();
    if (!further_iterations) return std::nullopt;
    const std::optional<Word> known_step = constant_of(step);
    if (!known_step) {
        guards.require_below(step, small);
        guards.require_below(*further_iterations, small);
    } else if (std::abs(*known_step) > 1) {
        guards.require_below(*further_iterations, small * small / std::abs(*known_step));
    }
    return guards.builder().add(first, guards.builder().multiply(*further_iterations, step));
}

/// Adds the guards that make one check needless, or gives false if there are none. `reaches_memory` says that every
/// iteration uses the subscript in an access.
bool cover(LoopGuards& guards, const Operation& check, bool reaches_memory) {
    const Induction& induction = guards.induction();
    const auto* upper = get_if<CheckUpper>(&check);
    const Operand index = upper ? upper->index : get<CheckLower>(check).index;
    const bool is_predictable = induction.is_invariant(index) || induction.find(index);
    if (!is_predictable || (upper && !induction.is_invariant(upper->length))) return false;

    const Operand first = first_value(induction, guards.builder(), index);
    const Operand step = step_value(induction, guards.builder(), index);
    const std::optional<Word> known_step = constant_of(step);
    if (known_step && (*known_step > small || *known_step < -small)) return false;
    const bool rises = !known_step || *known_step > 0;  // A guard makes sure of a step that is not known.

    // A subscript that reached memory is too small to wrap when it next goes up.
    const bool first_value_decides = known_step == 0 || (!upper && reaches_memory && rises);
    if (first_value_decides && !known_step) guards.require_below(step, runtime::max_data_words);
    const std::optional<Operand> last = first_value_decides ? first : last_value(guards, first, step);
    if (!last) return false;

    // With both ends not negative, and less than half the integers between them, the subscript never wraps.
    guards.require(Relation::ge, first, Integer{0});
    guards.require(Relation::ge, *last, Integer{0});
    if (upper) guards.require(Relation::lt, rises ? *last : first, upper->length);
    return true;
}

bool indexes_memory(const Function& function, std::span<const Instruction> following, const Operation& check) {
    const auto* lower = get_if<CheckLower>(&check);
    return lower && std::ranges::any_of(following, [&](const Instruction& instruction) {
               const Address* address = address_of(instruction);
               return address && address->index == lower->index && address->offset == 0 &&
                      is_whole_object(function, address->base);
           });
}

struct CoveredChecks {
    std::vector<Instruction*> checks;
    bool one_runs_every_time = false;
};

CoveredChecks cover_checks(Function& function, const LoopNest& nest, LoopId loop, LoopGuards& guards,
                           Remarks& remarks) {
    CoveredChecks covered;
    for (const BlockId block : nest.loops.blocks(loop)) {
        const bool every_time = nest.runs_every_time(loop, block);
        const std::span<Instruction> instructions = function[block].instructions;
        for (std::size_t index = 0; index < instructions.size(); ++index) {
            Instruction& check = instructions[index];
            if (!is_check(check)) continue;
            const bool reaches_memory =
                every_time && indexes_memory(function, instructions.subspan(index), check.operation);
            const bool is_covered = cover(guards, check.operation, reaches_memory);
            if (is_covered) {
                covered.checks.push_back(&check);
                covered.one_runs_every_time |= every_time;
            } else {
                remarks.missed(check.position, "the values of this subscript cannot be told before the loop");
            }
        }
    }
    return covered;
}

bool version_if_it_pays(Function& function, const LoopNest& nest, const HotLoop& hot, Purse& purse, Context& context) {
    constexpr double steps_per_check = 1.5;
    Remarks& remarks = context.remarks;
    const Loop& loop = nest.loops[hot.loop];
    if (hot.size > context.parameter("size")) {
        const auto has_check = [&](BlockId block) {
            return std::ranges::any_of(function[block].instructions, is_check);
        };
        if (std::ranges::any_of(nest.loops.blocks(hot.loop), has_check))
            remarks.missed(position_of(function[nest.latch(hot.loop)].terminator), "this loop is too large to copy");
        return false;
    }
    LoopGuards guards(function, nest, hot.loop);
    const auto [covered, one_runs_every_time] = cover_checks(function, nest, hot.loop, guards, remarks);
    if (covered.empty()) return false;
    if (!one_runs_every_time || guards.impossible()) {
        remarks.missed(covered.front()->position, one_runs_every_time
                                                      ? "a test before the loop would always fail"
                                                      : "no check that could move runs in every iteration");
        return false;
    }

    const std::int64_t words = hot.size + 2 * guards.count();
    const double steps_saved = steps_per_check * static_cast<double>(covered.size()) * hot.runs;
    const bool paid = purse.pay(words, steps_saved, covered.front()->position, "a second version of this loop");
    if (!paid) return false;

    const BlockId preheader = nest.preheader(hot.loop);
    const BlockId checked_header = clone_blocks(function, nest.loops.blocks(hot.loop))[loop.header];
    guards.install(add_entry(function, preheader, loop.header, checked_header, "checked"));
    for (const Instruction* check : covered)
        remarks.done(check->position, "this check is now made once, before the loop");
    erase_doomed(function, nest.loops.blocks(hot.loop), {covered.begin(), covered.end()});
    return true;
}

}  // namespace

Changed version_loops(Module& module, Context& context) {
    Purse purse(module, context);
    return changed_if(
        copy_hot_loops(module, context.target.costs, [&](Function& function, const LoopNest& nest, const HotLoop& hot) {
            return version_if_it_pays(function, nest, hot, purse, context);
        }));
}

}  // namespace cminus::ssa
