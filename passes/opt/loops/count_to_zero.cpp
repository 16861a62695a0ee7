// Linear function test replacement, toward zero. A loop that computes `i - n` only to test it may count in that
// difference instead, since TM's jumps compare with zero for free. The old counter becomes the new one plus a shift. It
// pays if the loop has no other use for the old one, or if the shift is a constant and those uses are addresses, which
// absorb it.
#include <ranges>

#include "ir/analysis/induction.hpp"
#include "passes/edit/builder.hpp"
#include "passes/edit/edit.hpp"
#include "passes/opt/workable_loops.hpp"
#include "passes/pass.hpp"

namespace cminus::ssa {
namespace {

struct Shift {
    ValueId counter;
    bool constant = true;
    std::vector<ValueId> chain;  ///< From the tested value back to the counter.
};

/// Finds the counter that the tested value is a sum or difference of, with invariants alone.
std::optional<Shift> find_shift(const Induction& induction, ValueId tested) {
    Shift shift{tested};
    for (const auto* variable = induction.find(tested); !variable->is_counter;
         variable = induction.find(shift.counter)) {
        const auto& [op, left, right] = variable->definition;
        if (op == Arithmetic::mul || induction.is_invariant(left) == induction.is_invariant(right)) return std::nullopt;
        shift.chain.push_back(shift.counter);
        shift.constant &= op == Arithmetic::add && is<Integer>(right);
        shift.counter = value_of(induction.is_invariant(left) ? right : left);
    }
    const Induction::Variable& counter = *induction.find(shift.counter);
    const bool is_shifted = tested != shift.counter && tested != counter.next;
    return is_shifted && counter.step == induction.find(tested)->step ? std::optional(shift) : std::nullopt;
}

bool loop_needs_counter(const Function& function, const std::vector<BlockId>& body, const Shift& shift, ValueId next) {
    bool needed = false;
    const auto use = [&](ValueId value) { needed |= value == shift.counter || value == next; };
    for (const BlockId block : body) {
        for (const Phi& phi : function[block].phis) {
            if (phi.result != shift.counter) for_each_used_value(phi, use);
        }
        for (const Instruction& instruction : function[block].instructions) {
            if (instruction.result == next || std::ranges::count(shift.chain, instruction.result) > 0) continue;
            const auto* sum = get_if<Binary>(&instruction.operation);
            const bool adds_constant = sum && sum->op == Arithmetic::add && is<Integer>(sum->right);
            if (!shift.constant || (!address_of(instruction) && !adds_constant)) {
                for_each_used_value(instruction, use);
            } else if (const auto* store = get_if<Store>(&instruction.operation)) {
                use(value_of(store->value));
            }
        }
        for_each_used_value(function[block].terminator, use);
    }
    return needed;
}

void shift_counter(Function& function, const LoopNest& nest, LoopId loop, const Induction& induction,
                   const Shift& shift) {
    const ExitTest& test = *induction.exit_test();
    const Induction::Variable& old = *induction.find(shift.counter);
    Builder builder(function, test.position);
    // The distance between the two is built from the chain alone, so that it folds even where the start is unknown.
    Operand distance = Integer{0};
    for (const ValueId link : std::views::reverse(shift.chain)) {
        const auto& [op, left, right] = induction.find(link)->definition;
        distance =
            induction.is_invariant(left) ? builder.compute(op, left, distance) : builder.compute(op, distance, right);
    }
    distance = builder.subtract(Integer{test.step}, distance);
    const Operand start = builder.subtract(old.initial, distance);
    builder.append_to(function[nest.preheader(loop)].instructions);

    const ValueId counter = function.add_value("left", function.integer),
                  next = function.add_value("left", function.integer);
    std::vector<Instruction>& updating = function[induction.find(old.next)->block].instructions;
    const auto update = std::ranges::find(updating, old.next, &Instruction::result);
    update->operation = Binary{Arithmetic::add, next, distance};
    updating.insert(update, {next, Binary{Arithmetic::add, counter, Integer{test.step}}, test.position});

    Block& header = function[nest.loops[loop].header];
    *std::ranges::find(header.phis, shift.counter, &Phi::result) = {
        counter, {{nest.preheader(loop), start}, {nest.latch(loop), next}}, test.position};
    header.instructions.insert(header.instructions.begin(),
                               {shift.counter, Binary{Arithmetic::add, counter, distance}, test.position});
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
        const std::optional<ExitTest>& test = induction.exit_test();
        const std::optional<Shift> shift =
            test && constant_of(test->bound) == 0 ? find_shift(induction, test->value) : std::nullopt;
        if (!shift || !induction.find(induction.find(shift->counter)->next)) continue;
        if (loop_needs_counter(function, nest.loops.blocks(loop), *shift, induction.find(shift->counter)->next)) {
            context.remarks.missed(test->position, "this loop needs the value of its counter");
            continue;
        }
        context.remarks.done(test->position, "this loop now counts toward zero");
        shift_counter(function, nest, loop, induction, *shift);
        changed = Changed::yes;
    }
    return changed;
}

}  // namespace cminus::ssa
