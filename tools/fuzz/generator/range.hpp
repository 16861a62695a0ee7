// What the generator knows about an integer: enough to keep subscripts inside arrays and loops short. It shares
// nothing with the optimiser's range analysis, which it is there to test.
#pragma once

#include <cstdint>
#include <string_view>

namespace cminus::fuzz {

/// Either lies within `largest_known` of zero, where nothing wraps, or is unknown, as it is by default.
struct Range {
    std::int64_t low = INT64_MIN;
    std::int64_t high = INT64_MAX;

    static constexpr std::int64_t largest_known = 1'000'000'000;

    bool known() const { return low >= -largest_known && high <= largest_known; }
    bool holds(std::int64_t value) const { return low <= value && value <= high; }
    bool holds(Range other) const { return low <= other.low && other.high <= high; }
    std::int64_t width() const { return high - low; }
    bool operator==(const Range&) const = default;
};

/// The range of `left symbol right`, for an arithmetic operator.
Range combine(Range left, std::string_view symbol, Range right);

}  // namespace cminus::fuzz
