#include "passes/parse/literals.hpp"

#include <fmt/format.h>

#include <charconv>
#include <cmath>
#include <cstdint>
#include <cstdlib>
#include <optional>

namespace cminus::front {
namespace {

/// The letters that follow a backslash where a language has C's escapes, and what they stand for.
constexpr std::string_view control_letters = "abefrtv", control_characters = "\a\b\x1B\f\r\t\v";

/// The value of `0xHH` at the start of the text.
std::optional<char> byte_code(std::string_view text) {
    if (text.size() < 4 || !text.starts_with("0x")) return std::nullopt;
    unsigned char byte = 0;
    const char* end = std::from_chars(text.data() + 2, text.data() + 4, byte, 16).ptr;
    return end == text.data() + 4 ? std::optional(static_cast<char>(byte)) : std::nullopt;
}

struct Escape {
    char meaning;
    std::size_t length = 1;
};

/// The text starts after the backslash.
Escape read_escape(std::string_view text, const Dialect& dialect) {
    const char code = text[0];
    if (code == 'n') return {'\n'};
    if (code == '0' && !dialect.has(Feature::byte_escapes)) return {'\0'};
    if (const std::optional<char> byte = byte_code(text)) return {*byte, 4};
    const std::size_t control = control_letters.find(code);
    const bool is_control = control != std::string_view::npos && dialect.has(Feature::control_escapes);
    return {is_control ? control_characters[control] : code};
}

/// The characters between the quotes.
std::string unquote(std::string_view spelling, const Dialect& dialect) {
    std::string_view inside = spelling.substr(1, spelling.size() - 2);
    if (dialect.has(Feature::raw_strings)) return std::string(inside);
    std::string text;
    while (!inside.empty()) {
        const Escape next = inside[0] == '\\' ? read_escape(inside.substr(1), dialect) : Escape{inside[0], 0};
        text += next.meaning;
        inside.remove_prefix(1 + next.length);
    }
    return text;
}

/// Empty unless the escape, whose backslash is left off, means something else in a language much like this one.
std::string surprise_in_escape(std::string_view text, const Dialect& dialect) {
    const char code = text[0];
    if (control_letters.find(code) != std::string_view::npos && !dialect.has(Feature::control_escapes))
        return fmt::format("'\\{0}' is just the letter {0}, unlike in C and with --lang=bminor", code);
    if (code != '0') return "";
    const bool is_byte = byte_code(text).has_value();
    if (is_byte == dialect.has(Feature::byte_escapes)) return "";
    return is_byte
               ? fmt::format("the text ends at this '\\0'; '\\{}' is one byte with --lang=bminor", text.substr(0, 4))
               : "'\\0' is just the digit 0, unlike in C; the byte is written '\\0x00'";
}

void warn_of_escapes(const Lexeme& quotation, const Dialect& dialect) {
    const std::string_view text = quotation.text;
    for (std::size_t i = text.find('\\'); i != std::string_view::npos; i = text.find('\\', i + 2)) {
        const Position backslash{quotation.position.line, quotation.position.column + static_cast<std::uint32_t>(i)};
        std::string surprise = surprise_in_escape(text.substr(i + 1), dialect);
        if (!surprise.empty()) dialect.diagnostics().warning(backslash, std::move(surprise));
    }
}

struct Digits {
    std::string_view text;
    int base;
};

Digits digits_of(std::string_view spelling, const Dialect& dialect) {
    if (spelling.size() < 2 || spelling[0] != '0') return {spelling, 10};
    if (spelling[1] == 'x' || spelling[1] == 'X') return {spelling.substr(2), 16};
    if (spelling[1] == 'b') return {spelling.substr(2), 2};
    return {spelling, dialect.has(Feature::c_numbers) ? 8 : 10};
}

}  // namespace

void check_spelling(const Lexeme& lexeme, const Dialect& dialect) {
    using tokens::Kind;
    std::size_t length = lexeme.kind == Kind::name ? lexeme.text.size() : 0;
    // The parser refuses all quotations in a language that has none.
    if ((lexeme.kind == Kind::character || lexeme.kind == Kind::string) && dialect.has(Feature::strings)) {
        if (!dialect.has(Feature::raw_strings)) warn_of_escapes(lexeme, dialect);
        length = unquote(lexeme.text, dialect).size();
        if (lexeme.kind == Kind::character && length != 1) {
            return dialect.error(lexeme.position, "a character literal holds exactly one ASCII character");
        }
    }
    if (const std::size_t longest = dialect.rules().longest_spelling; length > longest) {
        dialect.error(lexeme.position,
                      fmt::format("{} has no names or strings of more than {} characters", dialect.name(), longest));
    }
}

Word integer_value(std::string_view spelling, bool negated, Position position, const Dialect& dialect) {
    const int bits = dialect.rules().machine.word_bits;
    const auto largest = static_cast<std::uint64_t>(runtime::largest_word(bits));
    std::uint64_t value = 0;
    const auto [digits, base] = digits_of(spelling, dialect);
    const auto [end, failure] = std::from_chars(digits.data(), digits.data() + digits.size(), value, base);
    if (end != digits.data() + digits.size()) {
        dialect.error(position, fmt::format("a number that starts with 0 is octal, so it has no digit {}", *end));
        return 1;
    }
    const bool may_wrap = dialect.has(Feature::c_numbers);
    if (failure == std::errc{} && value <= (may_wrap ? 2 * largest + 1 : largest + negated))
        return runtime::wrap(value, bits);
    dialect.error(position, fmt::format("this number does not fit in {} bits; the largest is {}", bits, largest));
    return 1;
}

Word real_value(std::string_view spelling, Position position, const Dialect& dialect) {
    const std::string text(spelling);
    if (text.find_first_of("xX") != std::string::npos && text.find_first_of("pP") == std::string::npos)
        dialect.error(position, "a hexadecimal float needs an exponent, such as 'p0'");
    if (dialect.rules().machine.real_bits == 64) {
        const double value = std::strtod(text.c_str(), nullptr);
        if (std::isinf(value)) dialect.error(position, "this number does not fit in a double");
        return runtime::from_real(value, 64);
    }
    const float value = std::strtof(text.c_str(), nullptr);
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
