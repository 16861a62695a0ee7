#include "ir/analysis/range.hpp"

namespace cminus::tac {
namespace {

using Wide = __int128;  // No sum or product of two words overflows it.

std::optional<Range> if_it_fits(Wide low, Wide high, int bits) {
    if (low < runtime::smallest_word(bits) || high > runtime::largest_word(bits)) return std::nullopt;
    return Range{static_cast<Word>(low), static_cast<Word>(high)};
}

std::optional<Range> range_of_product(Range a, Range b, int bits) {
    const auto [low, high] =
        std::minmax({Wide{a.low} * b.low, Wide{a.low} * b.high, Wide{a.high} * b.low, Wide{a.high} * b.high});
    return if_it_fits(low, high, bits);
}

std::optional<Range> range_of_quotient(Range a, Range b, int bits) {
    // A zero divisor faults, and on either side of zero the extremes are at the corners.
    Range all;
    for (const Range side : {intersection(b, {INT64_MIN, -1}), intersection(b, {1, INT64_MAX})}) {
        if (side.empty()) continue;
        if (a.low == runtime::smallest_word(bits) && side.high == -1) return std::nullopt;
        const auto [low, high] =
            std::minmax({a.low / side.low, a.low / side.high, a.high / side.low, a.high / side.high});
        all = hull(all, {low, high});
    }
    return all;
}

/// The dividend's size is ignored on purpose: `seed = seed * k % m` then reaches its range in one step.
Range range_of_remainder(Range a, Range b) {
    if (b == Range::only(0)) return {};
    const auto most = static_cast<Word>(std::max(-Wide{b.low}, Wide{b.high}) - 1);
    return {a.low < 0 ? -most : 0, a.high > 0 ? most : 0};
}

}  // namespace

std::optional<Range> without_wrapping(Arithmetic op, Range a, Range b, int bits) {
    if (a.empty() || b.empty()) return Range{};
    const Wide low = a.low, high = a.high;
    switch (op) {
        case Arithmetic::add: return if_it_fits(low + b.low, high + b.high, bits);
        case Arithmetic::sub: return if_it_fits(low - b.high, high - b.low, bits);
        case Arithmetic::mul: return range_of_product(a, b, bits);
        case Arithmetic::div: return range_of_quotient(a, b, bits);
        case Arithmetic::rem: return range_of_remainder(a, b);
    }
    return std::nullopt;
}

Range satisfying(Relation relation, Range a, Range b) {
    if (a.empty() || b.empty()) return {};
    switch (relation) {
        case Relation::lt: return b.high <= a.low ? Range{} : intersection(a, {a.low, b.high - 1});
        case Relation::le: return intersection(a, {a.low, b.high});
        case Relation::gt: return b.low >= a.high ? Range{} : intersection(a, {b.low + 1, a.high});
        case Relation::ge: return intersection(a, {b.low, a.high});
        case Relation::eq: return intersection(a, b);
        case Relation::ne:
            if (b.constant() == a.low) return satisfying(Relation::gt, a, b);
            return b.constant() == a.high ? satisfying(Relation::lt, a, b) : a;
    }
    return a;
}

std::optional<bool> decide(Relation relation, Range a, Range b) {
    if (satisfying(relation, a, b).empty()) return false;
    if (satisfying(negated(relation), a, b).empty()) return true;
    return std::nullopt;
}

Range widen(Range old, Range grown, int bits) {
    if (old.empty()) return grown;
    // The sign matters most. Next come "so small that a sum or a difference of two cannot overflow", and "can take one
    // more step", which is all that `i < n` says of `i`.
    const Word largest = runtime::largest_word(bits), smallest = runtime::smallest_word(bits);
    const Word lows[] = {0, -largest / 2, smallest + 1, smallest}, highs[] = {largest / 2, largest - 1, largest};
    Range result = hull(old, grown);
    if (result.low < old.low) result.low = *std::ranges::find_if(lows, [&](Word low) { return low <= result.low; });
    if (result.high > old.high) result.high = *std::ranges::lower_bound(highs, result.high);
    return result;
}

}  // namespace cminus::tac
