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
#include "ir/analysis/expressions.hpp"
#include "ir/ssa/definitions.hpp"
#include "passes/edit/edit.hpp"
#include "passes/pass.hpp"

namespace cminus::ssa {
namespace {

/// Here a check is an expression too, and `j + i` is the same as `i + j`.
std::optional<ExpressionKey> expression_of(const Operation& operation) {
    if (const auto* lower = get_if<CheckLower>(&operation))
        return ExpressionKey{operation.index(), 0, key_of(lower->index), {}};
    if (const auto* upper = get_if<CheckUpper>(&operation)) {
        return ExpressionKey{operation.index(), 0, key_of(upper->index), key_of(upper->length)};
    }
    return commuted_key(operation);
}

}  // namespace

Changed number_values(Function& function, Context& context) {
    if (!context.may_keep_values(function.name, function.position)) return Changed::no;
    const Dominators dominators{Graph(function)};
    const Definitions definitions(function);
    // In preorder, an entry that does not dominate this block dominates no later one, and may be overwritten.
    std::unordered_map<ExpressionKey, std::pair<BlockId, ValueId>, boost::hash<ExpressionKey>> seen;
    Doomed repeated_checks;
    for (const BlockId block : dominators.preorder()) {
        for (Instruction& instruction : function[block].instructions) {
            for_each_operand(instruction, [&](Operand& operand) { definitions.skip_copies(operand); });
            const std::optional<ExpressionKey> expression = expression_of(instruction.operation);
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
