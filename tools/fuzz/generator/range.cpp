#include "tools/fuzz/generator/range.hpp"

#include <algorithm>
#include <functional>

namespace cminus::fuzz {
namespace {

/// For an operation that takes its extreme values at the ends of its operands' ranges.
template <class Operation>
Range at_corners(Range a, Range b, Operation apply) {
    const auto [low, high] =
        std::minmax({apply(a.low, b.low), apply(a.low, b.high), apply(a.high, b.low), apply(a.high, b.high)});
    const Range range{low, high};
    return range.known() ? range : Range{};
}

}  // namespace

Range combine(Range left, std::string_view symbol, Range right) {
    if (!right.known()) return {};
    if (symbol == "%" && right.low > 0) return {left.low < 0 ? 1 - right.high : 0, right.high - 1};
    if (!left.known()) return {};
    if (symbol == "+") return at_corners(left, right, std::plus{});
    if (symbol == "-") return at_corners(left, right, std::minus{});
    if (symbol == "*") return at_corners(left, right, std::multiplies{});
    if (symbol == "/" && !right.holds(0)) return at_corners(left, right, std::divides{});
    return {};
}

}  // namespace cminus::fuzz
