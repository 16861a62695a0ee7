// The extended machine's float instructions, on the words that hold their operands.
#pragma once

#include "runtime/arithmetic.hpp"
#include "tm/opcode.hpp"

namespace cminus::tm {

using namespace runtime;

/// Processors differ on which NaN an operation gives, and so do two orders of the same operands. The machine has one.
constexpr Word not_a_number(int real_bits) { return real_bits == 32 ? 0x7FC00000 : 0x7FF8000000000000; }

constexpr bool is_float_operation(Opcode opcode) { return opcode >= Opcode::ADDF && opcode <= Opcode::FTOI; }

constexpr Word float_operation(Opcode opcode, Word s, Word t, int bits, int real_bits) {
    const double a = to_real(s, real_bits), b = to_real(t, real_bits);
    const auto word_of = [&](double value) {
        return value == value ? from_real(value, real_bits) : not_a_number(real_bits);
    };
    switch (opcode) {
        case Opcode::ADDF: return word_of(a + b);
        case Opcode::SUBF: return word_of(a - b);
        case Opcode::MULF: return word_of(a * b);
        case Opcode::DIVF: return word_of(a / b);
        case Opcode::LTF: return a < b;
        case Opcode::LEF: return a <= b;
        case Opcode::EQF: return a == b;
        case Opcode::ITOF: return from_real(s, real_bits);
        default: return truncate(a, bits);
    }
}

}  // namespace cminus::tm
