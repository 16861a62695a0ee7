// The extended machine's float instructions, on the words that hold their operands.
#pragma once

#include "runtime/arithmetic.hpp"
#include "tm/opcode.hpp"

namespace cminus::tm {

using namespace runtime;

/// Processors differ on which NaN an operation gives, and so do two orders of the same operands. The machine has one.
constexpr Word not_a_number = 0x7FC00000;

constexpr bool is_float_operation(Opcode opcode) { return opcode >= Opcode::ADDF && opcode <= Opcode::FTOI; }

constexpr Word float_operation(Opcode opcode, Word s, Word t, int bits) {
    const float a = to_float(s), b = to_float(t);
    const auto word_of = [](float value) { return value == value ? from_float(value) : not_a_number; };
    switch (opcode) {
        case Opcode::ADDF: return word_of(a + b);
        case Opcode::SUBF: return word_of(a - b);
        case Opcode::MULF: return word_of(a * b);
        case Opcode::DIVF: return word_of(a / b);
        case Opcode::LTF: return a < b;
        case Opcode::LEF: return a <= b;
        case Opcode::EQF: return a == b;
        case Opcode::ITOF: return from_float(static_cast<float>(s));
        default: return truncate(a, bits);
    }
}

}  // namespace cminus::tm
