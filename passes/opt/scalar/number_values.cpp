// Reuses what was already computed or checked (dominator-based value numbering, after Briggs, Cooper and Simpson).
//
//     check_lower i          check_lower i
//     x = add i, j     =>    x = add i, j
//     check_lower i          y = x
//     y = add j, i
//
// The earlier instruction must dominate the later one. Loads are left to `forward-loads`.
#include <boost/container_hash/hash.hpp>
#include <unordered_map>

#include "ir/analysis/dominators.hpp"
#include "ir/ssa/definitions.hpp"
#include "passes/edit/edit.hpp"
#include "passes/pass.hpp"

namespace cminus::ssa {
namespace {

/// The kind of instruction, its operator, and its operands.
using Expression = std::tuple<std::size_t, int, std::pair<std::size_t, Word>, std::pair<std::size_t, Word>>;

std::optional<Expression> expression_of(const Operation& operation) {
    using Result = std::optional<Expression>;
    const auto make = [&](auto op, const Operand& left, const Operand& right) -> Result {
        return Expression{operation.index(), static_cast<int>(op), key_of(left), key_of(right)};
    };
    return match(
        operation,
        [&](const Binary& node) {
            const bool commutes = node.op == Arithmetic::add || node.op == Arithmetic::mul;
            return commutes && key_of(node.right) < key_of(node.left) ? make(node.op, node.right, node.left)
                                                                      : make(node.op, node.left, node.right);
        },
        [&](const Compare& node) { return make(node.relation, node.left, node.right); },
        [&](const Convert& node) { return make(0, node.source, {}); },
        [&](const CheckLower& node) { return make(0, node.index, {}); },
        [&](const CheckUpper& node) { return make(0, node.index, node.length); },
        [](const OneOf<Copy, Load, Store, Call, CallImport, Read, Write, ArgumentCount, Argument> auto&) {
            return Result{};
        });
}

}  // namespace

Changed number_values(Function& function, Context& context) {
    if (!context.may_keep_values(function.name, function.position)) return Changed::no;
    const Dominators dominators{Graph(function)};
    const Definitions definitions(function);
    // In preorder, an entry that does not dominate this block dominates no later one, and may be overwritten.
    std::unordered_map<Expression, std::pair<BlockId, ValueId>, boost::hash<Expression>> seen;
    Doomed repeated_checks;
    for (const BlockId block : dominators.preorder()) {
        for (Instruction& instruction : function[block].instructions) {
            for_each_operand(instruction, [&](Operand& operand) { definitions.skip_copies(operand); });
            const std::optional<Expression> expression = expression_of(instruction.operation);
            if (!expression) continue;
            auto& [first_block, first_result] = seen[*expression];
            if (!first_block || !dominators.dominates(first_block, block)) {
                first_block = block;
                first_result = instruction.result;
            } else if (instruction.result) {
                context.remarks.done(instruction.position, "this was already computed");
                instruction.operation = Copy{first_result};
            } else {
                context.remarks.done(instruction.position, "this was already checked");
                repeated_checks.insert(&instruction);
            }
        }
    }
    erase_doomed(function, function.order, repeated_checks);
    return changed_if(!repeated_checks.empty() || has_copies(function));
}

}  // namespace cminus::ssa
