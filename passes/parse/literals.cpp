#include "passes/parse/literals.hpp"

#include <fmt/format.h>

#include <charconv>
#include <cmath>
#include <cstdint>
#include <cstdlib>

namespace cminus::front {
namespace {

/// For a language without `Feature::long_spellings`.
constexpr std::size_t max_spelling = 256;

/// The characters between the quotes.
std::string unquote(std::string_view spelling, const Dialect& dialect) {
    const std::string_view inside = spelling.substr(1, spelling.size() - 2);
    if (dialect.has(Feature::raw_strings)) return std::string(inside);
    std::string text;
    for (std::size_t i = 0; i < inside.size(); ++i) {
        const bool escaped = inside[i] == '\\';
        const char code = inside[escaped ? ++i : i];
        text += escaped && code == 'n' ? '\n' : escaped && code == '0' ? '\0' : code;
    }
    return text;
}

void warn_of_c_escapes(const Lexeme& quotation, const Dialect& dialect) {
    const std::string_view text = quotation.text;
    for (std::size_t i = text.find('\\'); i != std::string_view::npos; i = text.find('\\', i + 2)) {
        if (std::string_view("abfrtv").find(text[i + 1]) == std::string_view::npos) continue;
        const Position backslash{quotation.position.line, quotation.position.column + static_cast<std::uint32_t>(i)};
        dialect.diagnostics().warning(backslash,
                                      fmt::format("'\\{0}' is just the letter {0}, unlike in C", text[i + 1]));
    }
}

}  // namespace

void check_spelling(const Lexeme& lexeme, const Dialect& dialect) {
    using tokens::Kind;
    std::size_t length = lexeme.kind == Kind::name ? lexeme.text.size() : 0;
    // The parser refuses all quotations in a language that has none.
    if ((lexeme.kind == Kind::character || lexeme.kind == Kind::string) && dialect.has(Feature::strings)) {
        if (!dialect.has(Feature::raw_strings)) warn_of_c_escapes(lexeme, dialect);
        length = unquote(lexeme.text, dialect).size();
        if (lexeme.kind == Kind::character && length != 1) {
            return dialect.error(lexeme.position, "a character literal holds exactly one ASCII character");
        }
    }
    if (length > max_spelling) dialect.allow(Feature::long_spellings, lexeme.position);
}

Word integer_value(std::string_view spelling, bool negated, Position position, const Dialect& dialect) {
    const int bits = dialect.rules().machine.word_bits;
    const auto largest = static_cast<std::uint64_t>(runtime::largest_word(bits));
    std::uint64_t value = 0;
    const std::errc failure = std::from_chars(spelling.data(), spelling.data() + spelling.size(), value).ec;
    if (failure == std::errc{} && value <= largest + negated) return runtime::wrap(value, bits);
    dialect.error(position, fmt::format("this number does not fit in {} bits; the largest is {}", bits, largest));
    return 1;
}

Word real_value(std::string_view spelling, Position position, const Dialect& dialect) {
    const float value = std::strtof(std::string(spelling).c_str(), nullptr);
    if (std::isinf(value)) dialect.error(position, "this number does not fit in a float");
    return runtime::from_float(value);
}

Word character_value(std::string_view spelling, const Dialect& dialect) {
    return static_cast<unsigned char>(unquote(spelling, dialect)[0]);
}

std::string string_value(std::string_view spelling, const Dialect& dialect) {
    const std::string text = unquote(spelling, dialect);
    return text.substr(0, text.find('\0'));
}

}  // namespace cminus::front
