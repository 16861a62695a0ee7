// Code for a loop's preheader that computes how an induction variable starts and grows. An invariant is taken for one
// that grows by 0.
#pragma once

#include "ir/analysis/induction.hpp"
#include "passes/edit/builder.hpp"

namespace cminus::ssa {

/// Its value in the first iteration.
inline Operand first_value(const Induction& induction, Builder& builder, const Operand& operand) {
    const Induction::Variable* variable = induction.find(operand);
    if (!variable) return operand;
    if (variable->is_counter) return variable->initial;
    const Operand left = first_value(induction, builder, variable->definition.left);
    const Operand right = first_value(induction, builder, variable->definition.right);
    return builder.compute(variable->definition.op, left, right);
}

/// What it gains in each iteration. A sum gains the sum of its parts' steps, and a product its factor times the step.
inline Operand step_value(const Induction& induction, Builder& builder, const Operand& operand) {
    if (const std::optional<Word> known = induction.constant_step(operand)) return Integer{*known};
    const Induction::Variable& variable = *induction.find(operand);
    const auto& [op, left, right] = variable.definition;
    if (variable.is_counter) return builder.compute(op, Integer{0}, right);

    const bool left_is_factor = op == Arithmetic::mul && induction.is_invariant(left);
    const bool right_is_factor = op == Arithmetic::mul && !left_is_factor;
    const Operand of_left = left_is_factor ? left : step_value(induction, builder, left);
    const Operand of_right = right_is_factor ? right : step_value(induction, builder, right);
    return builder.compute(op, of_left, of_right);
}

/// How often a profile saw the branch at the bottom of a loop go round, as `if_true`, and how often leave.
inline BranchCounts counts_of_latch(const Function& function, const LoopNest& nest, LoopId loop) {
    const auto& test = get<Branch>(function[nest.latch(loop)].terminator);
    return test.if_true == nest.loops[loop].header ? test.counts : test.counts.swapped();
}

}  // namespace cminus::ssa
