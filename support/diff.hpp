// The one line diff, which dumps, golden tests and the report share.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace cminus {

enum class Edit : std::uint8_t { keep, remove, add };

/// One line of an edit script. Each index counts the lines of its side that come earlier, so it is this line's own
/// index on a side that has the line.
struct DiffLine {
    Edit edit;
    std::size_t before;
    std::size_t after;
};

/// Every line of both sides, in order, with removals ahead of the additions that replace them. Takes close to linear
/// time on any input, at the price of a script that is not always the shortest.
std::vector<DiffLine> diff_lines(std::span<const std::string_view> before, std::span<const std::string_view> after);

struct DiffStyle {
    std::string before_name;  ///< With no names, the `---` and `+++` lines are left out.
    std::string after_name;
    bool colour = false;
    std::size_t context = 3;
};

/// In the form of `diff -u`; empty if the texts are equal.
std::string unified_diff(std::string_view before, std::string_view after, const DiffStyle& style = {});

}  // namespace cminus
