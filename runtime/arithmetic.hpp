// The machine's arithmetic, defined once for the engines, the interpreters and the constant folder.
#pragma once

#include <bit>
#include <cstdint>

namespace cminus {

/// Wide enough for any machine. A 32-bit word is held sign-extended.
using Word = std::int64_t;

}  // namespace cminus

namespace cminus::runtime {

constexpr Word largest_word(int bits) { return bits == 32 ? INT32_MAX : INT64_MAX; }
constexpr Word smallest_word(int bits) { return -largest_word(bits) - 1; }

constexpr Word wrap(std::uint64_t value, int bits) {
    return bits == 32 ? static_cast<std::int32_t>(value) : static_cast<Word>(value);
}

constexpr Word add(Word a, Word b, int bits) { return wrap(static_cast<std::uint64_t>(a) + b, bits); }
constexpr Word subtract(Word a, Word b, int bits) { return wrap(static_cast<std::uint64_t>(a) - b, bits); }
constexpr Word multiply(Word a, Word b, int bits) { return wrap(static_cast<std::uint64_t>(a) * b, bits); }

/// The divisor must not be zero.
constexpr Word divide(Word a, Word b, int bits) { return b == -1 ? subtract(0, a, bits) : a / b; }
constexpr Word remainder(Word a, Word b) { return b == -1 ? 0 : a % b; }

constexpr float to_float(Word word) { return std::bit_cast<float>(static_cast<std::int32_t>(word)); }
constexpr Word from_float(float value) { return std::bit_cast<std::int32_t>(value); }

/// Truncates toward zero and saturates; NaN gives 0.
constexpr Word truncate(float value, int bits) {
    const float limit = -static_cast<float>(smallest_word(bits));
    if (value != value) return 0;
    if (value >= limit) return largest_word(bits);
    return value <= -limit ? smallest_word(bits) : static_cast<Word>(value);
}

}  // namespace cminus::runtime
