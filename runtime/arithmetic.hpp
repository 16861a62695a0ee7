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

/// The number that a float of 32 or 64 bits stands for. A `double` holds either exactly.
constexpr double to_real(Word word, int real_bits) {
    return real_bits == 32 ? to_float(word) : std::bit_cast<double>(word);
}

/// The float of that width that is nearest to an integer or a `double`. The four operations on 32-bit floats may be
/// done in `double` and then rounded here: it has digits enough that rounding twice changes nothing.
template <class Number>
constexpr Word from_real(Number value, int real_bits) {
    return real_bits == 32 ? from_float(static_cast<float>(value)) : std::bit_cast<Word>(static_cast<double>(value));
}

/// Truncates toward zero and saturates; NaN gives 0.
constexpr Word truncate(double value, int bits) {
    const double limit = -static_cast<double>(smallest_word(bits));
    if (value != value) return 0;
    if (value >= limit) return largest_word(bits);
    return value <= -limit ? smallest_word(bits) : static_cast<Word>(value);
}

}  // namespace cminus::runtime
