// Takes a line of `mir` apart.
#pragma once

#include <fmt/format.h>

#include <algorithm>
#include <charconv>

#include "ir/three_address/builder.hpp"
#include "support/text.hpp"

namespace cminus::json {

using Pieces = std::vector<std::string_view>;

/// Leaves out empty pieces. A tab counts as a space.
inline Pieces cut_at(std::string_view text, char separator) {
    Pieces pieces;
    while (!text.empty()) {
        const std::size_t end =
            std::min(separator == ' ' ? text.find_first_of(" \t") : text.find(separator), text.size());
        if (!trim(text.substr(0, end)).empty()) pieces.push_back(trim(text.substr(0, end)));
        text.remove_prefix(std::min(end + 1, text.size()));
    }
    return pieces;
}

/// Cuts off and gives what stands between `open` and a `close` that ends the text. Empty if there is no such thing.
inline std::string_view take_enclosed_end(std::string_view& text, char open, char close) {
    const std::size_t start = text.find(open);
    if (!text.ends_with(close) || start == std::string_view::npos) return {};
    const std::string_view inside = text.substr(start + 1, text.size() - start - 2);
    text = trim(text.substr(0, start));
    return inside;
}

inline bool starts_number(std::string_view text) { return text.find_first_of("-0123456789") == 0; }
inline bool starts_symbol(std::string_view text) { return text.find_first_of("@%") == 0; }

/// Throws `tac::Malformed`.
inline Word number_in(std::string_view text) {
    const std::string_view digits = text.substr(text.starts_with('+') ? 1 : 0);
    Word number = 0;
    const auto [end, error] = std::from_chars(digits.data(), digits.data() + digits.size(), number);
    if (error == std::errc() && end == digits.data() + digits.size()) return number;
    throw tac::Malformed{fmt::format("'{}' is no number", printable(text))};
}

/// In the pattern, `_` stands for any word.
inline bool matches(const Pieces& words, std::string_view pattern) {
    const auto fits = [](std::string_view word, std::string_view wanted) { return wanted == "_" || word == wanted; };
    return std::ranges::equal(words, cut_at(pattern, ' '), fits);
}

}  // namespace cminus::json
