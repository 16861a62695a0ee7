// Statements and blocks. An error costs the rest of its statement or condition, and no more.

#include <algorithm>

#include "passes/parse/parser.hpp"

namespace cminus::front {

ast::StatementId Parser::block(bool is_function_body) {
    const Position open = expect(Kind::left_brace).position;
    ast::Block block;
    bool after_statement = false;
    while (!at(Kind::right_brace) && !block_is_unclosed()) {
        if (at_declaration()) {
            const bool allowed = is_function_body || dialect_.allow(Feature::inner_declarations, here());
            if (allowed && after_statement) dialect_.allow(Feature::late_declarations, here());
            local_declaration(block);
        } else {
            block.statements.push_back(statement());
            after_statement = true;
        }
    }
    block.end = here();
    if (!accept(Kind::right_brace)) {
        report(here(), at(Kind::end) ? "expected '}' at the end of the file" : "expected '}' before this function",
               {{open, "this '{' is still open"}});
    }
    return module_.statements.add({std::move(block), open});
}

/// A function inside a block is a nested function only if the file has enough closing braces for that.
bool Parser::block_is_unclosed() {
    if (!at_function()) return at(Kind::end);
    if (!unclosed_braces_) {
        const auto count = [&](Kind kind) { return std::ranges::count(tokens_.tokens, kind, &Token::kind); };
        unclosed_braces_ = count(Kind::left_brace) - count(Kind::right_brace);
    }
    return *unclosed_braces_ > 0;
}

void Parser::local_declaration(ast::Block& block) {
    const Nested nested(*this);
    try {
        for (const ast::DeclarationId id : declaration()) {
            block.statements.push_back(module_.statements.add({ast::Declare{id}, module_[id].position}));
        }
    } catch (const SyntaxError&) {
        skip_statement();
    }
}

/// What an `if`, an `else` or a loop governs. Its braces are not a further level of nesting.
ast::StatementId Parser::body() {
    if (at(Kind::left_brace)) return block(false);
    if (!at_declaration()) return statement();
    const Position position = here();
    if (!dialect_.has(Feature::declarations_as_bodies)) report(position, "a declaration here needs braces around it");
    ast::Block scope;
    local_declaration(scope);
    scope.end = peek(-1).position;
    return module_.statements.add({std::move(scope), position});
}

ast::StatementId Parser::branch() {
    if (!at(Kind::left_brace)) dialect_.allow(Feature::unbraced_branches, here());
    return body();
}

ast::StatementId Parser::statement() {
    const Nested nested(*this);
    if (at(Kind::left_brace)) return block(false);
    const Token& start = peek();
    try {
        return module_.statements.add(compound_statement());
    } catch (const SyntaxError&) {
        if (&peek() == &start && !at(Kind::right_brace)) take();
        skip_statement();
        return module_.statements.add({ast::Block{}, start.position});
    }
}

/// Stops after a `;`, or before a line that starts with a keyword or at a brace.
void Parser::skip_statement() {
    while (!at(Kind::end) && !at(Kind::left_brace) && !at(Kind::right_brace) && !accept(Kind::semicolon)) {
        if (at_line_start() && is_keyword(peek().kind)) return;
        take();
    }
    const bool at_list =
        at(Kind::left_brace) && peek(-1).kind != Kind::right_paren && peek(-2).kind != Kind::right_paren;
    if (!at_list || at_line_start()) return;
    for (int braces = 0; !at(Kind::end);) {
        braces += int{at(Kind::left_brace)} - int{at(Kind::right_brace)};
        take();
        if (braces == 0) break;
    }
    accept(Kind::semicolon);
}

/// Skips the rest of a broken `( ... )` after `if`, `while` or `for`: to the body's brace, or else to the line's end.
void Parser::skip_header() {
    while (!at(Kind::end) && !at(Kind::left_brace) && !at(Kind::right_brace) && !at_line_start()) {
        const bool after_close = take().kind == Kind::right_paren;
        if (after_close && (at(Kind::name) || is_keyword(peek().kind))) return;
    }
}

ast::Statement Parser::compound_statement() {
    const Position position = here();
    if (at(Kind::kw_if)) return {if_statement(), position};
    if (at(Kind::kw_for) || at_foreign_for()) return {for_statement(), position};
    if (accept(Kind::kw_while)) {
        dialect_.allow(Feature::while_loops, position);
        return {ast::While{condition(), body()}, position};
    }
    if (accept(Kind::kw_else)) {
        // After an earlier error, its `if` may well have been skipped.
        if (!damaged_) report(position, "this 'else' has no 'if'");
        return {ast::Block{{body()}, position}, position};
    }
    ast::Statement statement = simple_statement();
    expect(Kind::semicolon);
    return statement;
}

/// All but its `;`.
ast::Statement Parser::simple_statement() {
    const Position position = here();
    if (at(Kind::semicolon)) {
        dialect_.allow(Feature::empty_statements, position);
        return {ast::Block{{}, position}, position};
    }
    if (accept(Kind::kw_return))
        return {ast::Return{at(Kind::semicolon) ? ast::ExpressionId{} : expression()}, position};
    if (accept(Kind::kw_break)) return {ast::Break{}, position};
    if (accept(Kind::kw_continue)) return {ast::Continue{}, position};
    if (accept(Kind::kw_exit)) return {ast::Exit{}, position};
    if (accept(Kind::kw_print)) return {ast::Print{expression_list(Kind::semicolon)}, position};
    if (accept(Kind::kw_write)) return {write_statement(), position};
    if (accept(Kind::kw_read)) {
        expect(Kind::left_paren);
        const ast::Read read{expression()};
        expect(Kind::right_paren);
        return {read, position};
    }
    return {expression_statement(), position};
}

ast::ExpressionId Parser::condition() {
    in_condition_ = true;
    open_expressions_ = 0;
    ast::ExpressionId test;
    try {
        expect(Kind::left_paren);
        test = expression();
        expect(Kind::right_paren);
    } catch (const SyntaxError&) {
        skip_header();
        test = add({ast::Literal{ast::Atom::boolean, 0}, here()});
    }
    in_condition_ = false;
    return test;
}

ast::If Parser::if_statement() {
    ast::If choice;
    while (accept(Kind::kw_if)) {
        choice.arms.push_back({condition(), branch()});
        if (!accept(Kind::kw_else)) return choice;
        if (at(Kind::kw_if)) dialect_.allow(Feature::unbraced_branches, here());
    }
    choice.otherwise = branch();
    return choice;
}

ast::For Parser::for_statement() {
    const auto part = [&](Kind closer) {
        const ast::ExpressionId expression = at(closer) ? ast::ExpressionId{} : this->expression();
        expect(closer);
        return expression;
    };
    ast::For loop;
    if (!dialect_.allow(Feature::for_loops, take().position)) {
        damaged_ = true;
        skip_header();
    } else {
        try {
            expect(Kind::left_paren);
            loop = {part(Kind::semicolon), part(Kind::semicolon), part(Kind::right_paren)};
        } catch (const SyntaxError&) {
            skip_header();
        }
    }
    loop.body = body();
    return loop;
}

/// Where `for` is no keyword it may name a function, but no call has a `;` between its parentheses.
bool Parser::at_foreign_for() const {
    if (!at(Kind::name) || peek(1).kind != Kind::left_paren || tokens_.text(peek()) != "for") return false;
    constexpr std::ptrdiff_t horizon = 100;
    int open = 1;
    for (std::ptrdiff_t ahead = 2; open > 0 && ahead < horizon; ++ahead) {
        const Kind kind = peek(ahead).kind;
        if (kind == Kind::semicolon) return true;
        open += int{kind == Kind::left_paren} - int{kind == Kind::right_paren};
    }
    return false;
}

ast::Print Parser::write_statement() {
    expect(Kind::left_paren);
    ast::Print print{{at(Kind::string) ? literal() : expression()}, true};
    expect(Kind::right_paren);
    return print;
}

ast::Evaluate Parser::expression_statement() {
    refuse_unknown_word();
    const Position position = here();
    const ast::ExpressionId first = conditional();
    if (at(Kind::assign)) return {assignment_to(first)};
    const bool is_call = is<ast::Call>(module_[first].node) && !module_[first].parenthesised;
    if (!is_call && at(Kind::semicolon)) dialect_.allow(Feature::expression_statements, position);
    return {first};
}

}  // namespace cminus::front
