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
constexpr bool continues_word(char c) { return is_letter(c) || is_digit(c) || c == '_'; }

/// The symbols that begin with one character: itself alone, and the pair that it makes with `second`.
struct SymbolsFrom {
    Kind alone = Kind::invalid;
    Kind pair = Kind::invalid;
    char second = 0;
};

constexpr auto symbols_from = [] {
    std::array<SymbolsFrom, 256> table{};
    for (auto index = static_cast<int>(Kind::plus); index <= static_cast<int>(Kind::right_brace); ++index) {
        const auto kind = static_cast<Kind>(index);
        const std::string_view text = text_of(kind);
        SymbolsFrom& entry = table[text[0]];
        (text.size() == 1 ? entry.alone : entry.pair) = kind;
        if (text.size() == 2) entry.second = text[1];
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
        } else if (is_digit(*next_)) {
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
        } else if (*next_ == '/' && (next_[1] == '*' || next_[1] == '/')) {
            skip_comment();
        } else {
            return;
        }
    }
}

void Lexer::skip_comment() {
    if (next_[1] == '/') {
        dialect_.allow(Feature::line_comments, here());
        next_ = std::find(next_, end_, '\n');
        return;
    }
    const std::size_t close = std::string_view(next_, end_).find("*/", 2);
    if (close != std::string_view::npos) return move_to(next_ + close + 2);
    dialect_.error(here(), "this comment is never closed");
    dialect_.diagnostics().halt();
    move_to(end_);
}

Kind Lexer::word() {
    const Position position = here();
    bool digits = false;
    bool underscores = false;
    for (; continues_word(*next_); ++next_) {
        digits |= is_digit(*next_);
        underscores |= *next_ == '_';
    }
    if (!dialect_.is_standard(Feature::digits_in_names)) {
        if (digits || underscores) dialect_.allow(Feature::digits_in_names, position);
    } else if (underscores) {
        dialect_.allow(Feature::underscores, position);
    }
    return Kind::name;
}

Kind Lexer::number() {
    while (is_digit(*next_)) ++next_;
    if (*next_ != '.') return Kind::integer;
    ++next_;
    while (is_digit(*next_)) ++next_;
    return Kind::real;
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

std::optional<Kind> Lexer::symbol() {
    const SymbolsFrom& symbols = symbols_from[static_cast<unsigned char>(*next_)];
    const bool two_minus_signs = symbols.pair == Kind::minus_minus && !dialect_.has(Feature::increments);
    if (symbols.second && next_[1] == symbols.second && !two_minus_signs) {
        next_ += 2;
        return symbols.pair;
    }
    if (symbols.alone == Kind::invalid) return std::nullopt;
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
    return symbols_from[stray.meant].alone;
}

}  // namespace cminus::front
