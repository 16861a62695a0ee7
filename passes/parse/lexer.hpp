// Cuts text into lexemes, one at a time. It knows no keywords: every word is a `name` until `scan` looks it up.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "ir/tokens/tokens.hpp"
#include "passes/language/rules.hpp"

namespace cminus::front {

struct Lexeme {
    tokens::Kind kind = tokens::Kind::end;
    std::string_view text;
    Position position;
};

class Lexer {
public:
    /// The text must outlive the lexer.
    Lexer(const std::string& text, const Dialect& dialect);

    /// What cannot be read is reported, and comes back as an `invalid` lexeme.
    Lexeme next();

private:
    Position here() const { return {line_, static_cast<std::uint32_t>(next_ - line_start_ + 1)}; }
    void move_to(const char* place);
    void skip_blanks();
    void skip_comment(std::string_view opener, std::string_view closer);

    bool at_number() const;
    bool has_symbol(tokens::Kind kind) const;

    /// Each moves past one lexeme and gives its kind.
    tokens::Kind word();
    tokens::Kind number();
    tokens::Kind digits(bool (*is_own_digit)(char), char exponent_letter);
    tokens::Kind quotation();
    std::optional<tokens::Kind> symbol();
    std::optional<tokens::Kind> stray();

    const Dialect& dialect_;
    const char* next_;
    const char* end_;  ///< A NUL lies here, so one character of lookahead needs no test.
    const char* line_start_;
    std::uint32_t line_ = 1;
    std::uint32_t stray_line_ = 0;  ///< The last line on which a stray character was reported.
};

}  // namespace cminus::front
