// Decides the branches, and replaces the values, that ranges leave only one possibility for (value range propagation).
//
//     d = rem x, 10                       d = rem x, 10
//     q = div d, 16                 =>    q = 0
//     branch lt d, 10 -> yes, no          jump yes
#include "ir/analysis/ranges.hpp"
#include "passes/edit/edit.hpp"
#include "passes/pass.hpp"

namespace cminus::ssa {
namespace {

/// What an instruction always gives, if that is a constant or one of its operands.
std::optional<Operand> foregone_result(const Function& function, const RangeWalk& range,
                                       const Instruction& instruction) {
    if (!instruction.result || is_observable(function, instruction)) return std::nullopt;
    if (const std::optional<Word> only = range.result_of(instruction).constant()) return Integer{*only};
    const auto* binary = get_if<Binary>(&instruction.operation);
    const bool too_small_to_wrap_round = binary && binary->op == Arithmetic::rem && range[binary->left].low >= 0 &&
                                         range[binary->left].high < range[binary->right].low;
    return too_small_to_wrap_round ? std::optional(binary->left) : std::nullopt;
}

bool fold_function(Function& function, RangeWalk& range, Remarks& remarks) {
    std::vector<std::pair<Instruction*, Operand>> results;
    std::vector<std::pair<BlockId, bool>> outcomes;
    const auto visit_instruction = [&](BlockId block, std::size_t index) {
        Instruction& instruction = function[block].instructions[index];
        if (const std::optional<Operand> result = foregone_result(function, range, instruction)) {
            remarks.done(instruction.position, "the ranges of its operands settle this value");
            results.emplace_back(&instruction, *result);
        }
    };
    const auto visit_terminator = [&](BlockId block) {
        const auto* branch = get_if<Branch>(&function[block].terminator);
        if (!branch) return;
        if (const std::optional<bool> outcome = decide(branch->relation, range[branch->left], range[branch->right])) {
            remarks.done(branch->position, "the ranges of its operands settle this condition");
            outcomes.emplace_back(block, *outcome);
        }
    };
    range.visit({visit_instruction, visit_terminator});
    if (results.empty() && outcomes.empty()) return false;

    for (const auto& [instruction, result] : results) instruction->operation = Copy{result};
    for (const auto& [block, outcome] : outcomes) decide_branch(function, block, outcome);
    prune_blocks(function);
    return true;
}

}  // namespace

Changed fold_ranges(Module& module, Context& context) {
    Ranges ranges(module);
    Changed changed = Changed::no;
    for (const FunctionId id : module.functions.ids()) {
        changed |= changed_if(fold_function(module.functions[id], ranges[id], context.remarks));
    }
    return changed;
}

}  // namespace cminus::ssa
