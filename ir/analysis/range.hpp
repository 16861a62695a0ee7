// Interval arithmetic on machine words. Where a result might wrap, nothing is known about it.
#pragma once

#include <algorithm>
#include <optional>

#include "ir/tac/instruction.hpp"

namespace cminus::tac {

/// The integers from `low` to `high`. By default there are none.
struct Range {
    Word low = INT64_MAX, high = INT64_MIN;

    static constexpr Range all(int bits) { return {runtime::smallest_word(bits), runtime::largest_word(bits)}; }
    static constexpr Range only(Word value) { return {value, value}; }

    constexpr bool empty() const { return low > high; }
    constexpr std::optional<Word> constant() const { return low == high ? std::optional(low) : std::nullopt; }
    bool operator==(const Range&) const = default;
};

constexpr Range hull(Range a, Range b) { return {std::min(a.low, b.low), std::max(a.high, b.high)}; }

constexpr Range intersection(Range a, Range b) {
    const Range both{std::max(a.low, b.low), std::min(a.high, b.high)};
    return both.empty() ? Range{} : both;
}

/// The range of `a op b`, or none if that may wrap.
std::optional<Range> without_wrapping(Arithmetic op, Range a, Range b, int bits);

inline Range compute(Arithmetic op, Range a, Range b, int bits) {
    return without_wrapping(op, a, b, bits).value_or(Range::all(bits));
}

/// The part of `a` that stands in this relation to something in `b`.
Range satisfying(Relation relation, Range a, Range b);

/// The outcome of a comparison, if it is always the same.
std::optional<bool> decide(Relation relation, Range a, Range b);

/// A range around both, in which a bound that moved has jumped to one of a few landmarks, so that it soon stops moving.
Range widen(Range old, Range grown, int bits);

}  // namespace cminus::tac
