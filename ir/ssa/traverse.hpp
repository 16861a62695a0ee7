// Traversal of whole blocks and functions, and questions about single instructions.
#pragma once

#include "ir/ssa/ssa.hpp"

namespace cminus::ssa {

template <OneOf<Phi> Node, class Visitor>
void for_each_operand(Node& phi, Visitor&& use) {
    for (auto& input : phi.inputs) use(input.value);
}

template <OneOf<Block> Node, class Visitor>
void for_each_operand(Node& block, Visitor&& use) {
    for (auto& phi : block.phis) for_each_operand(phi, use);
    for (auto& instruction : block.instructions) tac::for_each_operand(instruction, use);
    tac::for_each_operand(block.terminator, use);
}

template <OneOf<Function> Node, class Visitor>
void for_each_operand(Node& function, Visitor&& use) {
    for (const BlockId block : function.order) for_each_operand(function[block], use);
}

template <OneOf<Function> Node, class Visitor>
void for_each_instruction(Node& function, Visitor&& visit) {
    for (const BlockId block : function.order) {
        for (auto& instruction : function[block].instructions) visit(instruction);
    }
}

/// The results of a block's phis and instructions.
template <OneOf<Block> Node, class Visitor>
void for_each_result(Node& block, Visitor&& define) {
    for (auto& phi : block.phis) define(phi.result);
    for (auto& instruction : block.instructions) {
        if (instruction.result) define(instruction.result);
    }
}

/// What an operand of `block` stands for when the block is entered from `from`: a phi gives way to its input.
inline Operand as_seen_from(const Block& block, BlockId from, const Operand& operand) {
    const auto phi = std::ranges::find(block.phis, value_of(operand), &Phi::result);
    return phi == block.phis.end() ? operand : phi->from(from);
}

/// The address of a load or a store, or null.
template <OneOf<Instruction> Node>
auto address_of(Node& instruction) -> decltype(&get<Load>(instruction.operation).address) {
    if (auto* load = get_if<Load>(&instruction.operation)) return &load->address;
    auto* store = get_if<Store>(&instruction.operation);
    return store ? &store->address : nullptr;
}

/// The type of the word that a load or a store moves.
inline Type moved_type(const Function& function, const Instruction& access) {
    const auto* store = get_if<Store>(&access.operation);
    return function.type_of(store ? store->value : access.result);
}

/// Whether a pointer is a global, a slot or a parameter, and so lies in memory. One computed from those may lie
/// anywhere.
inline bool is_whole_object(const Function& function, const Operand& pointer) {
    return !value_of(pointer) || std::ranges::count(function.parameters, value_of(pointer)) > 0;
}

inline bool is_check(const Instruction& instruction) {
    return is<CheckLower>(instruction.operation) || is<CheckUpper>(instruction.operation);
}

inline bool is_call(const Instruction& instruction) {
    return is<Call>(instruction.operation) || is<CallImport>(instruction.operation);
}

/// Whether it only computes its result from its operands, and so may run anywhere or not at all.
template <class BlockType>
bool is_pure(const FunctionOf<BlockType>& function, const Instruction& instruction) {
    return match(
        instruction.operation, [](const OneOf<Copy, Compare, Convert, ArgumentCount> auto&) { return true; },
        [&](const Binary& binary) {
            const bool divides = binary.op == Arithmetic::div || binary.op == Arithmetic::rem;
            return !divides || is_real(function.values[instruction.result].type) ||
                   constant_of(binary.right).value_or(0) != 0;
        },
        [](const OneOf<Load, Store, CheckLower, CheckUpper, Call, CallImport, Read, Write, Argument> auto&) {
            return false;
        });
}

/// Whether a user might tell when it ran: it may fault, read, write or never return. Such instructions keep their
/// order.
template <class BlockType>
bool is_observable(const FunctionOf<BlockType>& function, const Instruction& instruction) {
    return !is_pure(function, instruction) && !address_of(instruction);
}

/// The constant of a type whose word has these bits.
inline Operand constant(Type type, Word bits) { return is_real(type) ? Operand(Real{bits}) : Integer{bits}; }

/// What a word of a global starts as. Where that is not spelled out, it is the zero of this type.
inline Operand initial_word(const Global& global, Word word, Type type) {
    const Operand* given = global.initial.find(word);
    return given ? *given : constant(type, 0);
}

/// The word of an integer or a float constant.
inline std::optional<Word> word_of(const Operand& operand) {
    const Real* real = get_if<Real>(&operand);
    return real ? real->bits : constant_of(operand);
}

/// Operands in an order that is arbitrary but the same in every run, for sorting and hashing.
inline std::pair<std::size_t, Word> key_of(const Operand& operand) {
    return {operand.index(), match(
                                 operand, [](Integer integer) { return integer.value; },
                                 [](Real real) { return real.bits; }, [](auto id) { return Word{id.index}; })};
}

}  // namespace cminus::ssa
