// The scanned text: its words and symbols, without white space or comments.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "ir/position.hpp"
#include "support/id.hpp"

namespace cminus::tokens {

// The kinds whose text varies, then the symbols and the keywords of all the languages.
// clang-format off
#define CMINUS_TOKEN_KINDS(X)                                                                                     \
    X(end, "end") X(invalid, "invalid") X(name, "name") X(integer, "integer") X(real, "real")                     \
    X(character, "character") X(string, "string")                                                                 \
    X(plus, "+") X(minus, "-") X(star, "*") X(slash, "/") X(percent, "%") X(caret, "^")                           \
    X(less, "<") X(less_equal, "<=") X(greater, ">") X(greater_equal, ">=") X(equal, "==") X(not_equal, "!=")     \
    X(and_and, "&&") X(or_or, "||") X(bang, "!") X(tilde, "~") X(plus_plus, "++") X(minus_minus, "--")            \
    X(question, "?") X(hash, "#") X(colon_assign, ":=") X(less_greater, "<>")                                     \
    X(assign, "=") X(semicolon, ";") X(comma, ",") X(colon, ":") X(left_paren, "(") X(right_paren, ")")           \
    X(left_bracket, "[") X(right_bracket, "]") X(left_brace, "{") X(right_brace, "}")                             \
    X(kw_array, "array") X(kw_auto, "auto") X(kw_bool, "bool") X(kw_boolean, "boolean") X(kw_break, "break")      \
    X(kw_carray, "carray") X(kw_char, "char") X(kw_const, "const") X(kw_continue, "continue")                     \
    X(kw_double, "double") X(kw_else, "else") X(kw_end, "end") X(kw_exit, "exit") X(kw_false, "false")            \
    X(kw_float, "float") X(kw_for, "for") X(kw_function, "function") X(kw_if, "if") X(kw_int, "int")              \
    X(kw_integer, "integer") X(kw_print, "print") X(kw_read, "read") X(kw_repeat, "repeat")                       \
    X(kw_return, "return") X(kw_string, "string") X(kw_then, "then") X(kw_true, "true") X(kw_until, "until")      \
    X(kw_void, "void") X(kw_while, "while") X(kw_write, "write")
// clang-format on

enum class Kind : std::uint8_t {
#define X(kind, text) kind,
    CMINUS_TOKEN_KINDS(X)
#undef X
};

inline constexpr std::array kind_texts{
#define X(kind, text) std::string_view(text),
    CMINUS_TOKEN_KINDS(X)
#undef X
};

constexpr std::string_view text_of(Kind kind) { return kind_texts[static_cast<std::size_t>(kind)]; }
constexpr bool has_spelling(Kind kind) { return kind >= Kind::name && kind <= Kind::string; }
constexpr bool is_keyword(Kind kind) { return kind >= Kind::kw_array; }

/// Equal spellings have equal ids, so later passes compare names without looking at them.
using SpellingId = Id<struct SpellingTag>;
using Spellings = IdVector<SpellingId, std::string>;

struct Token {
    Kind kind = Kind::end;
    SpellingId spelling;  ///< Of a name or a literal, as it was written.
    Position position;
};

struct Module {
    std::vector<Token> tokens;  ///< The last, and no other, is `end`.
    Spellings spellings;

    std::string_view text(const Token& token) const {
        return token.spelling ? std::string_view(spellings[token.spelling]) : text_of(token.kind);
    }
    Position end_of(const Token& token) const {
        return {token.position.line, token.position.column + static_cast<std::uint32_t>(text(token).size())};
    }
};

}  // namespace cminus::tokens
