// Cuts the text into tokens, after settling which language it is in (lexical analysis).
//
//     x = 42; /* the answer */    =>    name x, '=', integer 42, ';'
//
// One table holds the keywords and every spelling met so far, so a single look-up both recognises a keyword and gives a
// name its id.

#include <fmt/format.h>

#include <algorithm>
#include <string_view>
#include <unordered_map>

#include "passes/language/stages.hpp"
#include "passes/parse/detect.hpp"
#include "passes/parse/lexer.hpp"
#include "passes/parse/literals.hpp"
#include "passes/pass.hpp"

namespace cminus {

tokens::Module front::scan_text(const Source& source, const Dialect& dialect) {
    using tokens::Kind;
    constexpr std::size_t max_tokens = 4'000'000;
    std::unordered_map<std::string_view, tokens::Token> known;
    for (const Kind keyword : dialect.rules().keywords) known[text_of(keyword)].kind = keyword;

    tokens::Module module;
    module.tokens.reserve(std::min(source.text.size(), max_tokens) + 1);
    Lexer lexer(source.text, dialect);
    for (Lexeme lexeme = lexer.next(); lexeme.kind != Kind::end; lexeme = lexer.next()) {
        tokens::Token token{lexeme.kind};
        if (has_spelling(lexeme.kind)) {
            const auto [entry, is_new] = known.try_emplace(lexeme.text, token);
            if (is_new) entry->second.spelling = module.spellings.add(std::string(lexeme.text));
            token = entry->second;
            check_spelling(lexeme, dialect);
        }
        token.position = lexeme.position;
        module.tokens.push_back(token);
        if (module.tokens.size() > max_tokens) {
            dialect.error(token.position, fmt::format("the program has more than {} tokens", max_tokens));
        }
        if (module.tokens.size() > max_tokens || dialect.diagnostics().full()) {
            dialect.diagnostics().halt();
            break;
        }
    }
    const Position end = module.tokens.empty() ? Position{1, 1} : module.end_of(module.tokens.back());
    module.tokens.push_back({.kind = Kind::end, .position = end});
    return module;
}

// NOLINTNEXTLINE(performance-unnecessary-value-param): the pass table fixes the signature
tokens::Module scan(Source source, Context& context) {
    FrontEnd& front_end = context.front_end;
    front_end.language = front_end.options.language ? *front_end.options.language : front::detect_language(source);
    return front::scan_text(source, front::Dialect(front_end));
}

}  // namespace cminus
