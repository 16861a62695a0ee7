#include "ir/analysis/induction.hpp"

#include "ir/ssa/traverse.hpp"
#include "ir/tac/evaluate.hpp"

namespace cminus::ssa {

Induction::Induction(const Function& function, const LoopNest& nest, LoopId loop) {
    for (const BlockId block : nest.loops.blocks(loop)) {
        for (const Phi& phi : function[block].phis) inside_[phi.result] = std::nullopt;
        for (const Instruction& instruction : function[block].instructions) {
            if (!instruction.result) continue;
            std::optional<Binary>& definition = inside_[instruction.result];
            const auto* binary = get_if<Binary>(&instruction.operation);
            if (binary && !is_real(function.values[instruction.result].type)) definition = *binary;
        }
    }
    find_counters(function, nest, loop);
    for (const BlockId block : nest.loops.blocks(loop)) {
        for (const Instruction& instruction : function[block].instructions) derive(function, instruction, block);
    }
    exit_test_ = exit_test_in(function, nest, loop, nest.latch(loop));
}

const Induction::Variable* Induction::find(const Operand& operand) const {
    const auto found = variables_.find(value_of(operand));
    return found == variables_.end() ? nullptr : &found->second;
}

std::optional<Word> Induction::constant_step(const Operand& operand) const {
    return is_invariant(operand) ? 0 : find(operand)->step;
}

void Induction::find_counters(const Function& function, const LoopNest& nest, LoopId loop) {
    const BlockId header = nest.loops[loop].header;
    for (const Phi& phi : function[header].phis) {
        const ValueId next = value_of(phi.from(nest.latch(loop)));
        if (is_invariant(next) || !inside_[next]) continue;
        Binary update = *inside_[next];
        if (update.op == Arithmetic::add && value_of(update.right) == phi.result) std::swap(update.left, update.right);
        if (update.op != Arithmetic::add && update.op != Arithmetic::sub) continue;
        if (value_of(update.left) != phi.result || !is_invariant(update.right)) continue;
        const std::optional<Word> amount = constant_of(update.right);
        const std::optional<Word> step = amount ? evaluate(update.op, function.integer, 0, *amount) : std::nullopt;
        variables_[phi.result] = {update, header, step, true, phi.from(nest.preheader(loop)), next};
        order_.push_back(phi.result);
    }
}

void Induction::derive(const Function& function, const Instruction& instruction, BlockId block) {
    if (!instruction.result || !inside_[instruction.result]) return;
    const auto [op, left, right] = *inside_[instruction.result];
    const auto understood = [&](const Operand& operand) { return is_invariant(operand) || find(operand); };
    if (!understood(left) || !understood(right)) return;

    std::optional<Word> a = constant_step(left), b = constant_step(right);
    if (op == Arithmetic::mul) {
        if (!is_invariant(left) && !is_invariant(right)) return;
        // The step of a product is the step of one operand times the value of the other.
        if (is_invariant(right)) {
            b = constant_of(right);
        } else {
            a = constant_of(left);
        }
    } else if (op != Arithmetic::add && op != Arithmetic::sub) {
        return;
    }
    // Its first value and its step are found by recursion over the whole expression, so it must stay small.
    constexpr int heaviest = 12;
    const int weight = 1 + weight_[value_of(left)] + weight_[value_of(right)];
    if (weight > heaviest) return;
    weight_[instruction.result] = weight;
    variables_[instruction.result] = {
        {op, left, right}, block, a && b ? evaluate(op, function.integer, *a, *b) : std::nullopt};
    order_.push_back(instruction.result);
}

std::optional<ExitTest> Induction::exit_test_in(const Function& function, const LoopNest& nest, LoopId loop,
                                                BlockId block) const {
    const auto* found = get_if<Branch>(&function[block].terminator);
    if (!found) return std::nullopt;
    Branch test = *found;
    if (!nest.loops.contains(loop, test.if_true)) {
        test.relation = negated(test.relation);
        std::swap(test.if_true, test.if_false);
    }
    if (is_invariant(test.left)) {
        test.relation = mirrored(test.relation);
        std::swap(test.left, test.right);
    }
    const Variable* variable = find(test.left);
    if (!variable || !is_invariant(test.right) || nest.loops.contains(loop, test.if_false)) return std::nullopt;

    constexpr Word largest_step = 1 << 16;
    const Word step = variable->step.value_or(0);
    if (step == 0 || step > largest_step || step < -largest_step) return std::nullopt;
    const bool approaches =
        test.relation == Relation::ne ? step == 1 || step == -1 : holds<Word>(test.relation, 0, step);
    if (!approaches) return std::nullopt;
    return ExitTest{test.relation, value_of(test.left), step, test.right, test.if_false, test.position};
}

std::optional<Word> Induction::constant_first_value(const Function& function, const Operand& operand) const {
    const Variable* variable = find(operand);
    if (!variable) return constant_of(operand);
    if (variable->is_counter) return constant_of(variable->initial);
    const auto& [op, left, right] = variable->definition;
    const std::optional<Word> a = constant_first_value(function, left), b = constant_first_value(function, right);
    return a && b ? evaluate(op, function.integer, *a, *b) : std::nullopt;
}

std::optional<std::uint64_t> Induction::times_passed(const Function& function, const ExitTest& test) const {
    const std::optional<Word> first = constant_first_value(function, test.value);
    const std::optional<Word> bound = constant_of(test.bound);
    if (!first || !bound) return std::nullopt;
    if (!holds(test.relation, *first, *bound)) return 0;

    const bool counts_up = test.step > 0;
    if (counts_up ? *first > *bound : *first < *bound) return std::nullopt;
    const auto distance_to = [&](Word end) {
        return static_cast<std::uint64_t>(std::max(*first, end)) - static_cast<std::uint64_t>(std::min(*first, end));
    };
    const auto stride = static_cast<std::uint64_t>(std::abs(test.step));
    const bool includes_bound = holds(test.relation, 0, 0);
    const std::uint64_t steps_within_bound = (distance_to(*bound) - (includes_bound ? 0 : 1)) / stride;

    const int bits = function.word_bits();
    const std::uint64_t steps_before_wrapping =
        distance_to(counts_up ? runtime::largest_word(bits) : runtime::smallest_word(bits)) / stride;
    return steps_within_bound < steps_before_wrapping ? std::optional(steps_within_bound + 1) : std::nullopt;
}

std::optional<std::int64_t> Induction::constant_trips(const Function& function, std::int64_t limit) const {
    const std::optional<std::uint64_t> passed = exit_test_ ? times_passed(function, *exit_test_) : std::nullopt;
    if (!passed || std::cmp_greater_equal(*passed, limit)) return std::nullopt;
    return *passed + 1;
}

}  // namespace cminus::ssa
