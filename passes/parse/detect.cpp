// One quick walk over the lexemes collects clues that rule languages out. For most programs one language is left, and
// nothing more is done. Only where several are left is the text tried in them, in the order of preference.

#include "passes/parse/detect.hpp"

#include <algorithm>
#include <initializer_list>
#include <string_view>
#include <utility>
#include <vector>

#include "passes/language/stages.hpp"
#include "passes/parse/lexer.hpp"

namespace cminus::front {
namespace {

using tokens::Kind;

bool is_one_of(std::string_view word, std::initializer_list<std::string_view> words) {
    return std::ranges::find(words, word) != words.end();
}

bool is_type_word(std::string_view word) { return is_one_of(word, {"int", "void", "bool", "char", "float"}); }

/// A pair of functions that one language provides, and that a program in another would have to define.
struct Provided {
    int calls = 0;
    bool defined = false;
    bool needed() const { return calls > 0 && !defined; }
};

struct Clues {
    bool empty = true;
    bool c_types = false;          ///< `int x`, `void f`
    bool colon_types = false;      ///< `x: integer`
    bool guelph_only = false;      ///< `~`, a prototype, `bool x`
    bool truth_words = false;      ///< `true` or `false`, which other languages may use as names
    bool guelph_standard = false;  ///< What `guelph` has and `louden` only tolerates
    bool michigan_types = false;   ///< `float x`, `char c`
    Provided input_output, read_write;
};

void note_call(Clues& clues, std::string_view callee, bool is_declaration) {
    Provided* provided = is_one_of(callee, {"input", "output"}) ? &clues.input_output
                         : is_one_of(callee, {"read", "write"}) ? &clues.read_write
                                                                : nullptr;
    if (!provided) return;
    ++provided->calls;
    provided->defined |= is_declaration;
}

void note_word(Clues& clues, const Lexeme& previous, std::string_view word) {
    if (previous.kind == Kind::colon) {
        clues.colon_types |= is_one_of(word, {"array", "boolean", "char", "function", "integer", "string", "void"});
    } else if (previous.kind == Kind::name) {
        clues.c_types |= is_type_word(previous.text);
        clues.guelph_only |= previous.text == "bool";
        clues.michigan_types |= is_one_of(previous.text, {"char", "float"});
    }
    clues.truth_words |= is_one_of(word, {"true", "false"});
    clues.guelph_standard |= std::ranges::any_of(word, [](char c) { return c <= '9' || c == '_'; });
}

bool ends_operand(const Lexeme& lexeme) {
    if (lexeme.kind == Kind::name) return !is_one_of(lexeme.text, {"return", "else"});
    return lexeme.kind == Kind::integer || lexeme.kind == Kind::right_paren || lexeme.kind == Kind::right_bracket;
}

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

/// The languages that might accept the text, in the order of preference.
std::vector<Language> candidates(const Clues& clues) {
    if (clues.empty || clues.colon_types) return {Language::cminor};
    std::vector<Language> languages;
    if (!clues.michigan_types && !clues.read_write.needed()) {
        if (clues.guelph_only || clues.truth_words || clues.guelph_standard) languages.push_back(Language::guelph);
        if (!clues.guelph_only) languages.push_back(Language::louden);
    }
    if (!clues.guelph_only && !clues.input_output.needed()) languages.push_back(Language::michigan);
    return languages;
}

Language likeliest(const Clues& clues) {
    if (clues.empty || clues.colon_types) return Language::cminor;
    if (clues.read_write.calls + int{clues.michigan_types} > clues.input_output.calls) return Language::michigan;
    return clues.guelph_only || clues.truth_words ? Language::guelph : Language::louden;
}

bool accepts(Language language, const Source& source) {
    FrontEnd front_end = silent_front_end(language);
    const Dialect dialect(front_end);
    const auto failed = [&] { return front_end.diagnostics.has_errors(); };
    tokens::Module tokens = scan_text(source, dialect);
    if (failed()) return false;
    ast::Parsed parsed = parse_tokens(std::move(tokens), dialect);
    if (failed()) return false;
    const ast::Module tree = resolve_names(std::move(parsed), dialect);
    if (failed()) return false;
    check_types(tree, dialect);
    return !failed();
}

Language choose(const Source& source, const Clues& clues, Language fallback) {
    const std::vector<Language> languages = candidates(clues);
    for (const Language language : languages) {
        const bool chosen_either_way = language == languages.back() && language == fallback;
        if (chosen_either_way || accepts(language, source)) return language;
    }
    return fallback;
}

}  // namespace

Language detect_language(const Source& source) {
    const Clues clues = survey(source);
    return choose(source, clues, likeliest(clues));
}

std::optional<Language> likelier_language(const Source& source, Language chosen) {
    const Clues clues = survey(source);
    if (!(clues.c_types || clues.colon_types) || accepts(chosen, source)) return std::nullopt;
    // `louden` is likeliest for want of clues, which says nothing against a language that its programs also fit.
    const bool fits = chosen == Language::guelph || (chosen == Language::michigan && !clues.input_output.needed());
    const Language guess = likeliest(clues);
    const Language language = choose(source, clues, guess == Language::louden && fits ? chosen : guess);
    return language == chosen ? std::nullopt : std::optional(language);
}

}  // namespace cminus::front
