// What the arithmetic instructions compute, for the interpreter and the constant folder alike. A float is its bits.
#pragma once

#include <optional>

#include "ir/tac/instruction.hpp"
#include "runtime/arithmetic.hpp"

namespace cminus::tac {

constexpr int bits_of(Type type) { return type == Type::i64 ? 64 : 32; }

constexpr std::optional<Word> evaluate_real(Arithmetic op, float left, float right) {
    switch (op) {
        case Arithmetic::add: return runtime::from_float(left + right);
        case Arithmetic::sub: return runtime::from_float(left - right);
        case Arithmetic::mul: return runtime::from_float(left * right);
        case Arithmetic::div: return runtime::from_float(left / right);
        case Arithmetic::rem: break;
    }
    return std::nullopt;
}

/// None for an integer division by zero. The type is not `ptr`.
constexpr std::optional<Word> evaluate(Arithmetic op, Type type, Word left, Word right) {
    if (type == Type::f32) return evaluate_real(op, runtime::to_float(left), runtime::to_float(right));
    const int bits = bits_of(type);
    switch (op) {
        case Arithmetic::add: return runtime::add(left, right, bits);
        case Arithmetic::sub: return runtime::subtract(left, right, bits);
        case Arithmetic::mul: return runtime::multiply(left, right, bits);
        case Arithmetic::div: return right == 0 ? std::nullopt : std::optional(runtime::divide(left, right, bits));
        case Arithmetic::rem: return right == 0 ? std::nullopt : std::optional(runtime::remainder(left, right));
    }
    return std::nullopt;
}

constexpr bool evaluate(Relation relation, Type operand_type, Word left, Word right) {
    if (operand_type == Type::f32) return holds(relation, runtime::to_float(left), runtime::to_float(right));
    return holds(relation, left, right);
}

/// An integer as a float if `to` is `f32`, and otherwise a float as an integer.
constexpr Word convert(Type to, Word source) {
    if (to == Type::f32) return runtime::from_float(static_cast<float>(source));
    return runtime::truncate(runtime::to_float(source), bits_of(to));
}

}  // namespace cminus::tac
