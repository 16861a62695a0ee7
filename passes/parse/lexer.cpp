#include "passes/parse/lexer.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include "passes/parse/characters.hpp"

namespace cminus::front {
namespace {

using tokens::Kind;

constexpr bool is_digit(char c) { return c >= '0' && c <= '9'; }
constexpr bool is_letter(char c) { return (c | 0x20) >= 'a' && (c | 0x20) <= 'z'; }
constexpr bool is_hexadecimal_digit(char c) { return is_digit(c) || ((c | 0x20) >= 'a' && (c | 0x20) <= 'f'); }
constexpr bool is_bit(char c) { return c == '0' || c == '1'; }
constexpr bool continues_word(char c) { return is_letter(c) || is_digit(c) || c == '_'; }

/// The symbols that begin with one character: itself alone, and the pairs that it makes.
struct SymbolsFrom {
    Kind alone = Kind::invalid;
    std::array<Kind, 2> pairs{Kind::invalid, Kind::invalid};
};

constexpr auto symbols_from = [] {
    std::array<SymbolsFrom, 256> table{};
    for (auto index = static_cast<int>(Kind::plus); index <= static_cast<int>(Kind::right_brace); ++index) {
        const auto kind = static_cast<Kind>(index);
        const std::string_view text = text_of(kind);
        SymbolsFrom& entry = table[text[0]];
        Kind& free_pair = entry.pairs[0] == Kind::invalid ? entry.pairs[0] : entry.pairs[1];
        (text.size() == 1 ? entry.alone : free_pair) = kind;
    }
    return table;
}();

}  // namespace

Lexer::Lexer(const std::string& text, const Dialect& dialect)
    : dialect_(dialect), next_(text.c_str()), end_(next_ + text.size()), line_start_(next_) {}

Lexeme Lexer::next() {
    for (;;) {
        skip_blanks();
        const char* start = next_;
        const Position position = here();
        std::optional<Kind> kind;
        if (next_ == end_) {
            kind = Kind::end;
        } else if (at_number()) {
            kind = number();
        } else if (continues_word(*next_)) {
            kind = word();
        } else if (*next_ == '"' || *next_ == '\'') {
            kind = quotation();
        } else {
            kind = symbol();
            if (!kind) kind = stray();
        }
        if (kind) return {*kind, {start, next_}, position};
    }
}

void Lexer::move_to(const char* place) {
    for (; next_ < place; ++next_) {
        if (*next_ != '\n') continue;
        ++line_;
        line_start_ = next_ + 1;
    }
}

void Lexer::skip_blanks() {
    for (;;) {
        if (*next_ == ' ' || (*next_ >= '\t' && *next_ <= '\r')) {
            move_to(next_ + 1);
        } else if (*next_ == '/' && next_[1] == '/') {
            dialect_.allow(Feature::line_comments, here());
            next_ = std::find(next_, end_, '\n');
        } else if (*next_ == '/' && next_[1] == '*') {
            dialect_.allow(Feature::c_comments, here());
            skip_comment("/*", "*/");
        } else if (*next_ == '{' && dialect_.has(Feature::brace_comments)) {
            skip_comment("{", "}");
        } else {
            return;
        }
    }
}

void Lexer::skip_comment(std::string_view opener, std::string_view closer) {
    const std::size_t close = std::string_view(next_, end_).find(closer, opener.size());
    if (close != std::string_view::npos) return move_to(next_ + close + closer.size());
    dialect_.error(here(), "this comment is never closed");
    dialect_.diagnostics().halt();
    move_to(end_);
}

Kind Lexer::word() {
    const Position position = here();
    const char* start = next_;
    bool digits = false;
    bool underscores = false;
    for (; continues_word(*next_); ++next_) {
        digits |= is_digit(*next_);
        underscores |= *next_ == '_';
    }
    if (underscores && dialect_.rules().provides({start, next_})) return Kind::name;
    if (!dialect_.is_standard(Feature::digits_in_names)) {
        if (digits || underscores) dialect_.allow(Feature::digits_in_names, position);
    } else if (underscores) {
        dialect_.allow(Feature::underscores, position);
    }
    return Kind::name;
}

bool Lexer::at_number() const {
    return is_digit(*next_) || (*next_ == '.' && is_digit(next_[1]) && dialect_.has(Feature::leading_points));
}

Kind Lexer::number() {
    const char base = *next_ == '0' ? next_[1] : '\0';
    if ((base == 'x' || base == 'X') && dialect_.has(Feature::c_numbers)) {
        if (is_hexadecimal_digit(next_[2] == '.' ? next_[3] : next_[2])) {
            next_ += 2;
            return digits(is_hexadecimal_digit, 'p');
        }
    }
    const bool is_hexadecimal = base == 'x' && dialect_.has(Feature::hexadecimal) && is_hexadecimal_digit(next_[2]);
    const bool is_binary = base == 'b' && dialect_.has(Feature::binary) && is_bit(next_[2]);
    if (!is_hexadecimal && !is_binary) return digits(is_digit, 'e');
    next_ = std::find_if_not(next_ + 2, end_, is_binary ? is_bit : is_hexadecimal_digit);
    return Kind::integer;
}

/// Digits, and then perhaps a fraction and an exponent.
Kind Lexer::digits(bool (*is_own_digit)(char), char exponent_letter) {
    next_ = std::find_if_not(next_, end_, is_own_digit);
    const char* end_of_integer = next_;
    if (*next_ == '.') next_ = std::find_if_not(next_ + 1, end_, is_own_digit);
    if ((*next_ | 0x20) == exponent_letter && dialect_.has(Feature::exponents)) {
        const char* exponent = next_[1] == '+' || next_[1] == '-' ? next_ + 2 : next_ + 1;
        if (is_digit(*exponent)) next_ = std::find_if_not(exponent, end_, is_digit);
    }
    return next_ == end_of_integer ? Kind::integer : Kind::real;
}

Kind Lexer::quotation() {
    const char quote = *next_;
    const bool raw = dialect_.has(Feature::raw_strings);
    const char* close = next_ + 1;
    while (close < end_ && *close != quote && (raw || *close != '\n')) close += !raw && *close == '\\' ? 2 : 1;
    if (close >= end_ || *close != quote) {
        dialect_.error(here(), quote == '"' ? "this string is never closed" : "this quotation is never closed");
        next_ = std::find(next_, end_, '\n');
        return Kind::invalid;
    }
    const bool character = quote == '\'' && (!raw || close == next_ + 2);
    move_to(close + 1);
    return character ? Kind::character : Kind::string;
}

/// Where a language lacks one of these, it is two symbols or none. The parser has more to say about the others.
bool Lexer::has_symbol(Kind kind) const {
    switch (kind) {
        case Kind::invalid: return false;
        case Kind::minus_minus: return dialect_.has(Feature::increments);
        case Kind::plus_plus: return !dialect_.has(Feature::unary_plus);
        case Kind::question: return dialect_.has(Feature::conditional_operator);
        case Kind::hash: return dialect_.has(Feature::length_operator);
        case Kind::colon_assign:
        case Kind::less_greater: return dialect_.has(Feature::pascal_operators);
        default: return true;
    }
}

std::optional<Kind> Lexer::symbol() {
    const SymbolsFrom& symbols = symbols_from[static_cast<unsigned char>(*next_)];
    for (const Kind pair : symbols.pairs) {
        if (!has_symbol(pair) || next_[1] != text_of(pair)[1]) continue;
        next_ += 2;
        return pair;
    }
    if (!has_symbol(symbols.alone)) return std::nullopt;
    ++next_;
    return symbols.alone;
}

/// A look-alike is read as the symbol that was meant, so that the parser finds nothing more to complain of.
std::optional<Kind> Lexer::stray() {
    if (*next_ == '\0') {
        dialect_.error(here(), "this is no text file, or it is UTF-16 without a byte-order mark: it has a NUL byte");
        dialect_.diagnostics().halt();
        next_ = end_;
        return Kind::invalid;
    }
    StrayCharacter stray = stray_character({next_, end_});
    if (!stray.blank && stray_line_ != line_) {
        stray_line_ = line_;
        dialect_.error(here(), std::move(stray.complaint));
    }
    next_ += stray.bytes;
    if (stray.blank) return std::nullopt;
    const Kind meant = symbols_from[stray.meant].alone;
    return has_symbol(meant) ? meant : Kind::invalid;
}

}  // namespace cminus::front
