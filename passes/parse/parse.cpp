// Builds the syntax tree, by recursive descent (syntax analysis).
//
//     name x, '=', name y, '+', integer 1, ';'    =>    assign(name x, +(name y, literal 1))
//
// This file is the top level: a program is a list of declarations, and after an error it goes on at the next one.

#include <fmt/format.h>

#include "passes/language/advice.hpp"
#include "passes/language/stages.hpp"
#include "passes/parse/parser.hpp"
#include "passes/pass.hpp"
#include "support/suggest.hpp"
#include "support/text.hpp"

namespace cminus {
namespace front {

ast::Parsed Parser::program() && {
    module_.expressions.reserve(tokens_.tokens.size());
    module_.statements.reserve(tokens_.tokens.size() / 4);
    module_.real_bits = dialect_.rules().machine.real_bits;
    try {
        if (!dialect_.has(Feature::declarations)) {
            bare_program();
        } else if (at(Kind::end)) {
            dialect_.allow(Feature::empty_program, here());
        }
        while (!at(Kind::end)) global_declaration();
    } catch (const GiveUp&) {
        damaged_ = true;
    }
    if (damaged_) dialect_.diagnostics().halt();
    module_.names = std::move(tokens_.spellings);
    return std::move(module_);
}

void Parser::global_declaration() {
    const Token* start = &peek();
    try {
        refuse_unknown_word();
        if (!at_declaration() && !(at(Kind::name) && dialect_.has(Feature::name_first))) unexpected("a declaration");
        for (const ast::DeclarationId id : declaration()) module_.program.push_back(id);
    } catch (const SyntaxError&) {
        if (&peek() == start) take();
        skip_to_declaration();
    }
}

/// The body of a function whose header is broken is still parsed, for the sake of its own errors.
void Parser::skip_to_declaration() {
    int braces = 0;
    while (!at(Kind::end)) {
        const Kind last = peek(-1).kind;
        const bool after_end = last == Kind::semicolon || last == Kind::right_brace;
        const bool in_list = last == Kind::comma || last == Kind::left_paren;
        if (braces <= 0 && (at_declaration() || at_unknown_word()) && (after_end || (at_line_start() && !in_list)))
            return;
        if (at(Kind::left_brace) && (last == Kind::assign ? peek(-2).kind : last) == Kind::right_paren) {
            block(true);
        } else {
            braces += int{at(Kind::left_brace)} - int{at(Kind::right_brace)};
            take();
        }
    }
}

/// Two names in a row: the first is a misspelt keyword, or a type from another language.
bool Parser::at_unknown_word() const {
    return at(Kind::name) && peek(1).kind == Kind::name && peek(1).position.line == here().line;
}

void Parser::refuse_unknown_word() {
    if (!at_unknown_word()) return;
    std::vector<std::string_view> keywords;
    for (const Kind keyword : dialect_.rules().keywords) keywords.push_back(text_of(keyword));
    const std::string_view word = tokens_.text(peek());
    const std::string advice = advice_on_word(word, dialect_);
    fail(here(), fmt::format("'{}' is not a type or a keyword{}", printable(word),
                             advice.empty() ? did_you_mean(word, keywords) : advice));
}

void Parser::too_deep(std::uint32_t limit) {
    dialect_.error(here(), fmt::format("this is nested more than {} deep", limit));
    throw GiveUp{};
}

ast::Parsed parse_tokens(tokens::Module tokens, const Dialect& dialect) {
    return Parser(std::move(tokens), dialect).program();
}

}  // namespace front

ast::Parsed parse(tokens::Module tokens, Context& context) {
    return front::parse_tokens(std::move(tokens), front::Dialect(context.front_end));
}

}  // namespace cminus
