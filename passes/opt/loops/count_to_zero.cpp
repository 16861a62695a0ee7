// Makes a loop count toward zero, where a machine tests for free (linear function test replacement).
//
//     body: i = phi entry: 0, body: i.1          body: left = phi entry: -50, body: left.1
//           store a[i], 1                              i = add left, 50
//           i.1 = add i, 1                 =>          store a[i], 1
//           t = add i.1, -50                           left.1 = add left, 1
//           branch lt t, 0 -> body, done               branch lt left.1, 0 -> body, done
//
// The old counter becomes the new one plus a distance. That pays if the loop has no other use for the old one, or if
// the distance is a constant and those uses are addresses, into which `fold-offsets` then moves it.
#include <ranges>

#include "ir/analysis/induction.hpp"
#include "passes/edit/builder.hpp"
#include "passes/edit/edit.hpp"
#include "passes/opt/workable_loops.hpp"
#include "passes/pass.hpp"

namespace cminus::ssa {
namespace {

/// How the value that a loop compares with zero comes from a counter: by adding and subtracting invariants.
struct Derivation {
    ValueId counter, next;       ///< The counter's phi, and its value in the next iteration.
    std::vector<ValueId> steps;  ///< From the tested value back toward the counter.
    bool adds_only_constants = true;
};

bool adds_constant(const Binary& binary) { return binary.op == Arithmetic::add && is<Integer>(binary.right); }

std::optional<Derivation> derive_tested_value(const Induction& induction) {
    const std::optional<ExitTest>& test = induction.exit_test();
    if (!test || constant_of(test->bound) != 0) return std::nullopt;

    Derivation derivation;
    ValueId value = test->value;
    while (!induction.find(value)->is_counter) {
        const Binary& step = induction.find(value)->definition;
        const bool has_one_invariant = induction.is_invariant(step.left) != induction.is_invariant(step.right);
        if (step.op == Arithmetic::mul || !has_one_invariant) return std::nullopt;
        derivation.steps.push_back(value);
        derivation.adds_only_constants &= adds_constant(step);
        value = value_of(induction.is_invariant(step.left) ? step.right : step.left);
    }
    const Induction::Variable& counter = *induction.find(value);
    derivation.counter = value;
    derivation.next = counter.next;

    const bool counts_to_zero_already = test->value == derivation.counter || test->value == derivation.next;
    const bool moves_with_counter = counter.step == induction.find(test->value)->step;
    if (counts_to_zero_already || !moves_with_counter || !induction.find(counter.next)) return std::nullopt;
    return derivation;
}

/// Whether a constant that is added to the counter would cost this instruction nothing.
bool absorbs_a_constant(const Instruction& instruction) {
    const auto* binary = get_if<Binary>(&instruction.operation);
    return address_of(instruction) || (binary && adds_constant(*binary));
}

/// Whether the old counter would still have to be computed in every iteration.
bool loop_needs_counter(const Function& function, const std::vector<BlockId>& body, const Derivation& derivation) {
    bool needed = false;
    const auto note_use = [&](ValueId value) { needed |= value == derivation.counter || value == derivation.next; };
    const auto only_counts = [&](const Instruction& instruction) {
        return instruction.result == derivation.next || std::ranges::count(derivation.steps, instruction.result) > 0;
    };
    for (const BlockId block : body) {
        for (const Phi& phi : function[block].phis) {
            if (phi.result != derivation.counter) for_each_used_value(phi, note_use);
        }
        for (const Instruction& instruction : function[block].instructions) {
            if (only_counts(instruction)) continue;
            const bool is_free = derivation.adds_only_constants && absorbs_a_constant(instruction);
            if (!is_free) for_each_used_value(instruction, note_use);
            if (const auto* store = get_if<Store>(&instruction.operation)) note_use(value_of(store->value));
        }
        for_each_used_value(function[block].terminator, note_use);
    }
    return needed;
}

/// The old counter less the new one. It is built from the derivation alone, so it folds even where the start is
/// unknown.
Operand compute_distance(Builder& builder, const Induction& induction, const Derivation& derivation) {
    Operand tested_less_counter = Integer{0};
    for (const ValueId step : std::views::reverse(derivation.steps)) {
        const auto& [op, left, right] = induction.find(step)->definition;
        tested_less_counter = induction.is_invariant(left) ? builder.compute(op, left, tested_less_counter)
                                                           : builder.compute(op, tested_less_counter, right);
    }
    return builder.subtract(Integer{induction.exit_test()->step}, tested_less_counter);
}

void replace_counter(Function& function, const LoopNest& nest, LoopId loop, const Induction& induction,
                     const Derivation& old) {
    const ExitTest& test = *induction.exit_test();

    // Before the loop: where the new counter starts.
    Builder builder(function, test.position);
    const Operand distance = compute_distance(builder, induction, old);
    const Operand start = builder.subtract(induction.find(old.counter)->initial, distance);
    builder.append_to(function[nest.preheader(loop)].instructions);

    // The new counter steps where the old one did.
    const ValueId counter = function.add_value("left", function.integer);
    const ValueId next = function.add_value("left", function.integer);
    std::vector<Instruction>& stepping = function[induction.find(old.next)->block].instructions;
    const auto old_step = std::ranges::find(stepping, old.next, &Instruction::result);
    old_step->operation = Binary{Arithmetic::add, next, distance};
    stepping.insert(old_step, {next, Binary{Arithmetic::add, counter, Integer{test.step}}, test.position});

    // It takes over the phi, and the old one is derived from it.
    Block& header = function[nest.loops[loop].header];
    Phi& phi = *std::ranges::find(header.phis, old.counter, &Phi::result);
    phi = {counter, {{nest.preheader(loop), start}, {nest.latch(loop), next}}, test.position};
    header.instructions.insert(header.instructions.begin(),
                               {old.counter, Binary{Arithmetic::add, counter, distance}, test.position});

    for_each_operand(function[nest.latch(loop)].terminator, [&](Operand& operand) {
        if (value_of(operand) == test.value) operand = next;
    });
}

}  // namespace

Changed count_to_zero(Function& function, Context& context) {
    const LoopNest nest(function);
    Changed changed = Changed::no;
    for (const LoopId loop : workable_loops(function, nest.loops, context.remarks)) {
        const Induction induction(function, nest, loop);
        const std::optional<Derivation> derivation = derive_tested_value(induction);
        if (!derivation) continue;
        const Position position = induction.exit_test()->position;
        if (loop_needs_counter(function, nest.loops.blocks(loop), *derivation)) {
            context.remarks.missed(position, "this loop needs the value of its counter");
            continue;
        }
        context.remarks.done(position, "this loop now counts toward zero");
        replace_counter(function, nest, loop, induction, *derivation);
        changed = Changed::yes;
    }
    return changed;
}

}  // namespace cminus::ssa
