// TINY's statements. Its program has no declarations, so the parser supplies those that the other languages write:
//
//     read x; write x * x      =>      int x; void program.main() { read(x); write(x * x); }
//
// An error costs the rest of its statement or test.

#include <fmt/format.h>

#include "passes/parse/parser.hpp"

namespace cminus::front {

void Parser::bare_program() {
    const Position start = here();
    if (at(Kind::end)) return report(start, "this file has no statement");
    const ast::StatementId body = sequence();
    while (!at(Kind::end)) {
        const std::string_view opener = at(Kind::kw_until) ? "repeat" : "if";
        // After an earlier error, its opener may well have been skipped.
        if (!damaged_) report(here(), fmt::format("this '{}' has no '{}'", text_of(peek().kind), opener));
        take();
        skip_tiny_statement();
        accept(Kind::semicolon);
        if (!at_sequence_end()) sequence();
    }
    declare_variables();
    const ast::TypeId nothing = module_.types.add({ast::Atom::nothing, start});
    const ast::TypeId type = module_.types.add({ast::FunctionType{nothing}, start});
    const ast::NameId name = tokens_.spellings.add(std::string(ast::implicit_main));
    module_.program.push_back(module_.declarations.add({.name = name, .position = start, .type = type, .body = body}));
}

/// Each name is a global integer, declared where it first occurs.
void Parser::declare_variables() {
    IdVector<ast::NameId, bool> declared(tokens_.spellings.size());
    for (const Token& token : tokens_.tokens) {
        if (token.kind != Kind::name || declared[token.spelling]) continue;
        declared[token.spelling] = true;
        const ast::TypeId type = module_.types.add({ast::Atom::integer, token.position});
        module_.program.push_back(module_.declarations.add({token.spelling, token.position, type}));
    }
}

/// At least one statement, with `;` between them.
ast::StatementId Parser::sequence() {
    const Nested nested(*this);
    const Position position = here();
    ast::Block block;
    do {
        const Token& start = peek();
        try {
            block.statements.push_back(module_.statements.add(tiny_statement()));
            separator();
        } catch (const SyntaxError&) {
            if (&peek() == &start && !at_sequence_end()) take();
            skip_tiny_statement();
            accept(Kind::semicolon);
        }
    } while (!at_sequence_end());
    block.end = here();
    return module_.statements.add({std::move(block), position});
}

bool Parser::at_sequence_end() const {
    return at(Kind::end) || at(Kind::kw_end) || at(Kind::kw_else) || at(Kind::kw_until);
}

bool Parser::at_tiny_statement() const {
    if (at(Kind::name)) return peek(1).kind == Kind::colon_assign;
    return at(Kind::kw_if) || at(Kind::kw_repeat) || at(Kind::kw_read) || at(Kind::kw_write);
}

/// What follows a statement.
void Parser::separator() {
    if (at_sequence_end()) return;
    const Position position = expect(Kind::semicolon).position;
    if (at_sequence_end()) dialect_.allow(Feature::final_semicolon, position);
}

void Parser::skip_tiny_statement() {
    while (!at(Kind::semicolon) && !at_sequence_end() && !at_tiny_statement()) take();
}

ast::Statement Parser::tiny_statement() {
    const Token& first = peek();
    const Position position = here();
    if (at(Kind::kw_if)) return {tiny_if(), position};
    if (accept(Kind::kw_read)) return {ast::Read{tiny_name()}, position};
    if (accept(Kind::kw_write)) return {ast::Print{{expression()}, true}, position};
    if (accept(Kind::kw_repeat)) {
        const ast::StatementId body = sequence();
        close(Kind::kw_until, first);
        return {ast::Repeat{body, expression()}, position};
    }
    if (!at(Kind::name)) unexpected("a statement");
    const std::string_view word = tokens_.text(first);
    if ((word == "while" || word == "for") && !at_tiny_statement())
        fail(position, fmt::format("{} has no '{}' loops; use 'repeat'", dialect_.name(), word));
    refuse_unknown_word();
    const ast::ExpressionId target = tiny_name();
    const Position assignment = expect(Kind::colon_assign).position;
    return {ast::Evaluate{add({ast::Assign{target, expression()}, assignment})}, position};
}

ast::If Parser::tiny_if() {
    const Token& opener = take();
    ast::ExpressionId test;
    try {
        test = expression();
        expect(Kind::kw_then);
    } catch (const SyntaxError&) {
        while (!accept(Kind::kw_then) && !at_sequence_end() && !at_tiny_statement()) take();
        test = add({ast::Literal{ast::Atom::boolean, 0}, here()});
    }
    ast::If choice{{{test, sequence()}}};
    if (accept(Kind::kw_else)) choice.otherwise = sequence();
    close(Kind::kw_end, opener);
    return choice;
}

ast::ExpressionId Parser::tiny_name() {
    const Token& name = expect(Kind::name);
    return add({ast::Name{name.spelling}, name.position});
}

void Parser::close(Kind closer, const Token& opener) {
    if (accept(closer)) return;
    const std::string found =
        at(Kind::end) ? "at the end of the file" : fmt::format("before '{}'", text_of(peek().kind));
    report(here(), fmt::format("expected '{}' {}", text_of(closer), found),
           {{opener.position, fmt::format("this '{}' is still open", text_of(opener.kind))}});
    abandon();
}

}  // namespace cminus::front
