// What the operators of `typed` compute, for constant expressions and for the interpreter.
#pragma once

#include <optional>

#include "ir/typed/typed.hpp"

namespace cminus::typed {

/// The type in `tac` of a value of this type. An array is its address.
inline tac::Type representation(const Module& module, TypeId type) {
    if (is_array(type)) return tac::Type::ptr;
    if (type == real_type) return tac::Type::f32;
    return module.machine.word_bits == 64 ? tac::Type::i64 : tac::Type::i32;
}

Word negate(const Module& module, TypeId type, Word operand);
Word convert(const Module& module, TypeId from, TypeId to, Word operand);

/// An exponent below 1 gives 1.
Word power(const Module& module, Word base, Word exponent);

/// Whether the expression is made of constants and operators alone.
bool is_constant(const Module& module, ExpressionId id);

/// None if the value is unknown until the program runs, or if a division by zero prevents it.
std::optional<Word> constant_value(const Module& module, ExpressionId id);

/// Whether the exact result of an integer operation does not fit in so many bits.
bool overflows(tac::Arithmetic op, Word left, Word right, int bits);

}  // namespace cminus::typed
