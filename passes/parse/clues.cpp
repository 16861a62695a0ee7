#include "passes/parse/clues.hpp"

#include <algorithm>
#include <initializer_list>
#include <string_view>
#include <utility>

#include "passes/parse/lexer.hpp"

namespace cminus::front {
namespace {

using tokens::Kind;

bool is_one_of(std::string_view word, std::initializer_list<std::string_view> words) {
    return std::ranges::find(words, word) != words.end();
}

bool is_type_word(std::string_view word) { return is_one_of(word, {"int", "void", "bool", "char", "float"}); }

void note_call(Clues& clues, std::string_view callee, bool is_declaration) {
    clues.floats |= is_one_of(callee, {"outputFloat", "neg_idx_except"});
    Calls* provided = is_one_of(callee, {"input", "output", "outputFloat"}) ? &clues.input_output
                      : is_one_of(callee, {"read", "write"})                ? &clues.read_write
                      : rules_of(Language::sysy).provides(callee)           ? &clues.sysy_library
                                                                            : nullptr;
    if (!provided) return;
    ++provided->calls;
    provided->defined |= is_declaration;
}

void note_word(Clues& clues, const Lexeme& previous, std::string_view word) {
    if (previous.kind == Kind::colon) {
        clues.colon_types |= is_one_of(word, {"array", "boolean", "char", "function", "integer", "string", "void"});
        clues.colon_types |= is_one_of(word, {"auto", "carray", "double", "float"});
    } else if (previous.kind == Kind::name) {
        clues.c_types |= is_type_word(previous.text);
        clues.guelph_only |= previous.text == "bool";
        clues.michigan_types |= is_one_of(previous.text, {"char", "float"});
        clues.floats |= previous.text == "float";
        clues.constants |= previous.text == "const";
    }
    clues.truth_words |= is_one_of(word, {"true", "false"});
    clues.guelph_standard |= std::ranges::any_of(word, [](char c) { return c <= '9' || c == '_'; });
}

bool ends_operand(const Lexeme& lexeme) {
    if (lexeme.kind == Kind::name) return !is_one_of(lexeme.text, {"return", "else"});
    return lexeme.kind == Kind::integer || lexeme.kind == Kind::right_paren || lexeme.kind == Kind::right_bracket;
}

/// A comment in braces, a keyword of a statement, or `x :=`.
bool starts_with_statement(Lexer lexer) {
    const Lexeme first = lexer.next();
    if (first.kind == Kind::left_brace) return true;
    if (lexer.next().kind == Kind::colon) return lexer.next().kind == Kind::assign;
    return is_one_of(first.text, {"if", "read", "repeat", "write"});
}

}  // namespace

FrontEnd silent_front_end(Language language) {
    FrontEnd front_end({}, {.warnings = Warnings::silenced});
    front_end.language = language;
    return front_end;
}

Clues survey(const Source& source) {
    FrontEnd front_end = silent_front_end(Language::michigan);
    const Dialect dialect(front_end);
    Lexer lexer(source.text, dialect);
    Clues clues;
    clues.statement_first = starts_with_statement(lexer);
    Lexeme previous;
    std::string_view before_previous;
    bool in_header = false;  // from `int f(` to the `{` or `;` after it
    for (Lexeme lexeme = lexer.next(); lexeme.kind != Kind::end; lexeme = lexer.next()) {
        clues.empty = false;
        switch (lexeme.kind) {
            case Kind::name: note_word(clues, previous, lexeme.text); break;
            case Kind::left_paren:
                in_header = previous.kind == Kind::name && is_type_word(before_previous);
                note_call(clues, previous.text, in_header);
                break;
            case Kind::left_brace: in_header = false; break;
            case Kind::semicolon:
                clues.guelph_only |= std::exchange(in_header, false) && previous.kind == Kind::right_paren;
                break;
            case Kind::real: clues.floats = true; break;
            case Kind::invalid: clues.floats |= lexeme.text == "."; break;
            case Kind::tilde: clues.guelph_only = true; break;
            case Kind::minus: clues.guelph_standard |= !ends_operand(previous); break;
            case Kind::and_and:
            case Kind::or_or:
            case Kind::bang: clues.guelph_standard = true; break;
            default: break;
        }
        if (clues.colon_types || front_end.diagnostics.full()) break;
        before_previous = previous.text;
        previous = lexeme;
    }
    return clues;
}

bool has_bminor_lexeme(const Source& source) {
    FrontEnd front_end = silent_front_end(Language::bminor);
    const Dialect dialect(front_end);
    Lexer lexer(source.text, dialect);
    for (Lexeme lexeme = lexer.next(); lexeme.kind != Kind::end; lexeme = lexer.next()) {
        if (lexeme.kind == Kind::real || lexeme.kind == Kind::hash || lexeme.kind == Kind::question) return true;
        if (lexeme.text.starts_with("0x") || lexeme.text.starts_with("0b")) return true;
        if (is_one_of(lexeme.text, {"array_length", "auto", "carray", "double", "float"})) return true;
    }
    return false;
}

}  // namespace cminus::front
