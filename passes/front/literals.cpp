#include "passes/front/literals.hpp"

#include <fmt/core.h>

#include <charconv>
#include <cmath>
#include <cstdint>
#include <cstdlib>

namespace cminus::front {
namespace {

/// The characters between the quotes.
std::string unquote(std::string_view spelling, Position position, const Dialect& dialect) {
    const std::string_view inside = spelling.substr(1, spelling.size() - 2);
    if (dialect.has(Feature::raw_strings)) return std::string(inside);
    std::string text;
    for (std::size_t i = 0; i < inside.size(); ++i) {
        if (inside[i] != '\\') {
            text += inside[i];
            continue;
        }
        const char code = inside[++i];
        text += code == 'n' ? '\n' : code == '0' ? '\0' : code;
        if (std::string_view("abfrtv").find(code) != std::string_view::npos) {
            dialect.diagnostics().warning({position.line, position.column + static_cast<std::uint32_t>(i)},
                                          fmt::format("'\\{0}' is just the letter {0}, unlike in C", code));
        }
    }
    return text;
}

}  // namespace

tm::Word integer_value(std::string_view spelling, bool negated, Position position, const Dialect& dialect) {
    const int bits = dialect.rules().machine.word_bits;
    const auto largest = static_cast<std::uint64_t>(tm::largest_word(bits));
    std::uint64_t value = 0;
    const std::errc failure = std::from_chars(spelling.begin(), spelling.end(), value).ec;
    if (failure == std::errc{} && value <= largest + negated) return tm::wrap(value, bits);
    dialect.error(position, fmt::format("this number does not fit in {} bits; the largest is {}", bits, largest));
    return 1;
}

tm::Word real_value(std::string_view spelling, Position position, const Dialect& dialect) {
    const float value = std::strtof(std::string(spelling).c_str(), nullptr);
    if (std::isinf(value)) dialect.error(position, "this number does not fit in a float");
    return tm::from_float(value);
}

tm::Word character_value(std::string_view spelling, Position position, const Dialect& dialect) {
    const std::string text = unquote(spelling, position, dialect);
    if (text.size() != 1) dialect.error(position, "a character literal holds exactly one ASCII character");
    return static_cast<unsigned char>(text[0]);
}

std::string string_value(std::string_view spelling, Position position, const Dialect& dialect) {
    const std::string text = unquote(spelling, position, dialect);
    if (text.size() > max_spelling) dialect.allow(Feature::long_spellings, position);
    return text.substr(0, text.find('\0'));
}

}  // namespace cminus::front
