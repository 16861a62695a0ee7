// Constant folding of one instruction.
#pragma once

#include "ir/ssa/traverse.hpp"
#include "ir/tac/evaluate.hpp"

namespace cminus::ssa {

/// The word that an instruction gives when `word` gives those of its operands. None if it faults or does more than
/// compute.
template <class BlockType, class WordOf>
std::optional<Word> evaluate(const FunctionOf<BlockType>& function, const Instruction& instruction, WordOf&& word) {
    using Result = std::optional<Word>;
    const Type type = function.values[instruction.result].type;
    return match(
        instruction.operation, [&](const Copy& copy) -> Result { return word(copy.source); },
        [&](const Binary& binary) -> Result {
            return tac::evaluate(binary.op, type, word(binary.left), word(binary.right));
        },
        [&](const Compare& test) -> Result {
            return tac::evaluate(test.relation, function.type_of(test.left), word(test.left), word(test.right));
        },
        [&](const Convert& conversion) -> Result {
            return convert(function.type_of(conversion.source), type, word(conversion.source));
        },
        [](const OneOf<Load, Store, CheckLower, CheckUpper, Call, CallImport, Read, Write, ArgumentCount,
                       Argument> auto&) -> Result { return std::nullopt; });
}

/// The constant that an instruction on constants gives.
template <class BlockType>
std::optional<Operand> fold(const FunctionOf<BlockType>& function, const Instruction& instruction) {
    bool all_known = static_cast<bool>(instruction.result);
    for_each_operand(instruction, [&](const Operand& operand) { all_known &= word_of(operand).has_value(); });
    const auto word = all_known ? evaluate(function, instruction, [](const Operand& known) { return *word_of(known); })
                                : std::nullopt;
    return word ? std::optional(constant(function.values[instruction.result].type, *word)) : std::nullopt;
}

}  // namespace cminus::ssa
