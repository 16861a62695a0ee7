#include "ir/analysis/expressions.hpp"

namespace cminus::tac {

std::optional<ExpressionKey> key_of_expression(const Operation& operation) {
    using Result = std::optional<ExpressionKey>;
    const auto key = [&](auto op, const Operand& left, const Operand& right) -> Result {
        return ExpressionKey{operation.index(), static_cast<int>(op), ssa::key_of(left), ssa::key_of(right)};
    };
    return match(
        operation, [&](const Binary& node) { return key(node.op, node.left, node.right); },
        [&](const Compare& node) { return key(node.relation, node.left, node.right); },
        [&](const Convert& node) { return key(0, node.source, {}); }, [](const auto&) { return Result(); });
}

std::optional<ExpressionKey> commuted_key(const Operation& operation) {
    const auto* binary = get_if<Binary>(&operation);
    const bool commutes = binary && (binary->op == Arithmetic::add || binary->op == Arithmetic::mul);
    if (!commutes || ssa::key_of(binary->left) <= ssa::key_of(binary->right)) return key_of_expression(operation);
    return key_of_expression(Binary{binary->op, binary->right, binary->left});
}

void Expressions::add(const Instruction& instruction) {
    const std::optional<ExpressionKey> key = key_of_expression(instruction.operation);
    if (!key || numbers_.contains(*key)) return;
    numbers_.emplace(*key, size());
    for_each_used_value(instruction, [&](ValueId operand) { reading_[operand].push_back(size()); });
    examples_.push_back(instruction);
}

std::optional<std::size_t> Expressions::computed_by(const Instruction& instruction) const {
    const std::optional<ExpressionKey> key = key_of_expression(instruction.operation);
    return key ? std::optional(numbers_.at(*key)) : std::nullopt;
}

void Expressions::generate(const Instruction& instruction, GenKill& sets) const {
    if (const std::optional<std::size_t> number = computed_by(instruction)) sets.generate(*number);
}

void Expressions::kill(ValueId assigned, GenKill& sets) const {
    if (!assigned) return;
    for (const std::size_t number : reading_[assigned]) sets.remove(number);
}

std::vector<BlockId> final_blocks(const Graph& graph) {
    std::vector<BlockId> found;
    for (const BlockId block : graph.reverse_postorder()) {
        if (graph.successors(block).empty()) found.push_back(block);
    }

    IdVector<BlockId, bool> can_leave(graph.block_count());
    std::vector<BlockId> pending = found;
    while (!pending.empty()) {
        const BlockId block = pending.back();
        pending.pop_back();
        if (can_leave[block]) continue;
        can_leave[block] = true;
        for (const BlockId before : graph.predecessors(block)) pending.push_back(before);
    }

    for (const BlockId block : graph.reverse_postorder()) {
        if (!can_leave[block]) found.push_back(block);
    }
    return found;
}

}  // namespace cminus::tac
