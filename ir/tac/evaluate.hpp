// What the arithmetic instructions compute, for the interpreter and the constant folder alike. A float is its bits.
#pragma once

#include <optional>

#include "ir/tac/instruction.hpp"
#include "runtime/arithmetic.hpp"

namespace cminus::tac {

constexpr std::optional<Word> evaluate_real(Arithmetic op, int bits, Word left, Word right) {
    const double a = runtime::to_real(left, bits), b = runtime::to_real(right, bits);
    switch (op) {
        case Arithmetic::add: return runtime::from_real(a + b, bits);
        case Arithmetic::sub: return runtime::from_real(a - b, bits);
        case Arithmetic::mul: return runtime::from_real(a * b, bits);
        case Arithmetic::div: return runtime::from_real(a / b, bits);
        case Arithmetic::rem: break;
    }
    return std::nullopt;
}

/// None for an integer division by zero. The type is not `ptr`.
constexpr std::optional<Word> evaluate(Arithmetic op, Type type, Word left, Word right) {
    const int bits = bits_of(type);
    if (is_real(type)) return evaluate_real(op, bits, left, right);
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
    const int bits = bits_of(operand_type);
    if (is_real(operand_type)) return holds(relation, runtime::to_real(left, bits), runtime::to_real(right, bits));
    return holds(relation, left, right);
}

/// An integer as a float, or a float as an integer.
constexpr Word convert(Type from, Type to, Word source) {
    if (is_real(to)) return runtime::from_real(source, bits_of(to));
    return runtime::truncate(runtime::to_real(source, bits_of(from)), bits_of(to));
}

}  // namespace cminus::tac
