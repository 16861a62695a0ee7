// Expressions, by precedence climbing. A run of operators on one level is gathered in a loop, so that a long sum costs
// no stack, here or in any later pass.

#include <fmt/format.h>

#include <algorithm>

#include "ir/ast/traverse.hpp"
#include "passes/parse/literals.hpp"
#include "passes/parse/parser.hpp"

namespace cminus::front {

/// The next token as an infix operator; its level is `none` if it is not one.
Parser::Infix Parser::infix() const {
    using enum ast::Operator;
    const Level equality = dialect_.has(Feature::equality_level) ? Level::equality : Level::comparison;
    switch (peek().kind) {
        case Kind::or_or: return {either, Level::either};
        case Kind::and_and: return {both, dialect_.has(Feature::one_logic_level) ? Level::either : Level::both};
        case Kind::less: return {lt, Level::comparison};
        case Kind::less_equal: return {le, Level::comparison};
        case Kind::greater: return {gt, Level::comparison};
        case Kind::greater_equal: return {ge, Level::comparison};
        case Kind::equal: return {eq, equality};
        case Kind::not_equal:
        case Kind::less_greater: return {ne, equality};
        case Kind::assign: return dialect_.has(Feature::pascal_operators) ? Infix{eq, equality} : Infix{};
        case Kind::plus: return {add, Level::sum};
        case Kind::minus: return {sub, Level::sum};
        case Kind::star: return {mul, Level::product};
        case Kind::slash: return {div, Level::product};
        case Kind::percent: return {rem, Level::product};
        case Kind::caret: return {power, Level::power};
        default: return {};
    }
}

Position Parser::take_operator(ast::Operator op) {
    if (is_comparison(op)) check_comparison_symbol();
    if (is_logical(op)) dialect_.allow(Feature::logic, here());
    const bool at_top_of_condition = in_condition_ && open_expressions_ == 1;
    if ((is_comparison(op) || is_logical(op)) && !at_top_of_condition) dialect_.allow(Feature::tests_anywhere, here());
    if (op == ast::Operator::rem) dialect_.allow(Feature::remainder, here());
    if (op == ast::Operator::power) dialect_.allow(Feature::power, here());
    return take().position;
}

void Parser::check_comparison_symbol() {
    if (dialect_.has(Feature::pascal_operators) && (at(Kind::equal) || at(Kind::not_equal))) {
        dialect_.error(here(), fmt::format("{} has no '{}'; use '{}'", dialect_.name(), text_of(peek().kind),
                                           at(Kind::equal) ? "=" : "<>"));
    } else if (!at(Kind::less) && !at(Kind::assign)) {
        dialect_.allow(Feature::all_comparisons, here());
    }
}

ast::ExpressionId Parser::expression() {
    const Nested nested(*this);
    ++open_expressions_;
    ast::ExpressionId result = conditional();
    if (at(Kind::assign)) {
        dialect_.allow(Feature::assignment_values, here());
        result = assignment_to(result);
    }
    --open_expressions_;
    return result;
}

/// `a ? b : c`, which groups to the right, or anything that binds more tightly.
ast::ExpressionId Parser::conditional() {
    const ast::ExpressionId test = operation(Level::either);
    if (!at(Kind::question)) return test;
    const Nested nested(*this);
    const Position position = take().position;
    dialect_.allow(Feature::conditional_operator, position);
    const ast::ExpressionId if_true = expression();
    expect(Kind::colon);
    return add({ast::Conditional{test, if_true, conditional()}, position});
}

ast::ExpressionId Parser::assignment_to(ast::ExpressionId target) {
    const Position position = take().position;
    return add({ast::Assign{target, expression()}, position});
}

/// Stops before the closer.
std::vector<ast::ExpressionId> Parser::expression_list(Kind closer) {
    std::vector<ast::ExpressionId> items;
    if (at(closer)) return items;
    do {
        items.push_back(expression());
    } while (accept(Kind::comma));
    return items;
}

/// An expression whose operators all bind at least as tightly as `lowest`.
ast::ExpressionId Parser::operation(Level lowest) {
    ast::ExpressionId left = operand(lowest);
    Level previous = Level::none;
    for (Infix next = infix(); next.level >= lowest; previous = next.level, next = infix()) {
        if (is_arithmetic(next.op) || is_logical(next.op)) {
            left = chain(left, next);
            continue;
        }
        if (previous == Level::comparison) dialect_.allow(Feature::chained_comparisons, here());
        const Position position = take_operator(next.op);
        left = add({ast::Binary{next.op, left, right_operand(next.level)}, position});
    }
    return left;
}

/// Every infix operator groups to the left, so what follows one must bind more tightly.
ast::ExpressionId Parser::right_operand(Level level) {
    return operation(static_cast<Level>(static_cast<int>(level) + 1));
}

ast::ExpressionId Parser::chain(ast::ExpressionId first, Infix start) {
    const Position position = here();
    const auto continues = [&](Infix next) {
        return is_logical(start.op) ? next.op == start.op : next.level == start.level;
    };
    ast::Chain chain{first};
    for (Infix next = start; continues(next); next = infix()) {
        const Position link = take_operator(next.op);
        chain.links.push_back({next.op, right_operand(next.level), link});
    }
    return add({std::move(chain), position});
}

ast::ExpressionId Parser::operand(Level lowest) {
    const bool before_number = peek(1).kind == Kind::integer || peek(1).kind == Kind::real;
    const Feature plus = before_number ? Feature::signed_numbers : Feature::unary_plus;
    if (at(Kind::minus) || (at(Kind::plus) && dialect_.has(plus))) return signed_operand();
    if (at(Kind::hash)) return length();
    if (at(Kind::bang) || at(Kind::tilde)) return inversion(lowest);
    return postfix(primary());
}

ast::ExpressionId Parser::signed_operand() {
    const Nested nested(*this);
    const bool is_increment = peek(-1).kind == peek().kind && tokens_.end_of(peek(-1)) == here() &&
                              (peek(1).kind == Kind::semicolon || peek(1).kind == Kind::right_paren);
    if (is_increment) {
        dialect_.allow(Feature::increments, peek(-1).position);
        abandon();
    }
    const bool negates = at(Kind::minus);
    const Position position = take().position;
    if (negates) dialect_.allow(Feature::unary_minus, position);
    const ast::ExpressionId inner = at(Kind::integer) ? postfix(literal(negates)) : operand(Level::prefix);
    return add({ast::Unary{negates ? ast::UnaryOperator::negate : ast::UnaryOperator::plus, inner}, position});
}

ast::ExpressionId Parser::length() {
    const Position position = take().position;
    return add({ast::Unary{ast::UnaryOperator::length, postfix(primary())}, position});
}

ast::ExpressionId Parser::inversion(Level lowest) {
    const Nested nested(*this);
    dialect_.allow(at(Kind::tilde) ? Feature::tilde : Feature::logic, here());
    if (!in_condition_) dialect_.allow(Feature::tests_anywhere, here());
    if (lowest > Level::comparison) dialect_.allow(Feature::not_as_operand, here());
    const Position position = take().position;
    const ast::ExpressionId inner = operation(dialect_.has(Feature::tight_not) ? Level::prefix : Level::comparison);
    return add({ast::Unary{ast::UnaryOperator::invert, inner}, position});
}

ast::ExpressionId Parser::postfix(ast::ExpressionId operand) {
    for (;;) {
        const Position position = here();
        if (accept(Kind::left_bracket)) {
            operand = add({ast::Subscript{operand, expression()}, position});
            expect(Kind::right_bracket);
        } else if (at(Kind::plus_plus) || at(Kind::minus_minus)) {
            damaged_ |= !dialect_.allow(Feature::increments, position);
            const auto op =
                take().kind == Kind::plus_plus ? ast::UnaryOperator::increment : ast::UnaryOperator::decrement;
            operand = add({ast::Unary{op, operand}, position});
        } else {
            return operand;
        }
    }
}

ast::ExpressionId Parser::primary() {
    const Position position = here();
    if (accept(Kind::left_paren)) {
        const ast::ExpressionId inner = expression();
        expect(Kind::right_paren);
        module_.expressions[inner].parenthesised = true;
        return inner;
    }
    if (at(Kind::plus_plus) && !dialect_.allow(Feature::increments, position)) abandon();
    if (at(Kind::string) && dialect_.has(Feature::strings))
        damaged_ |= !dialect_.allow(Feature::string_values, position);
    if (!at(Kind::name)) return literal();

    const ast::ExpressionId name = add({ast::Name{take().spelling}, position});
    if (!accept(Kind::left_paren)) return name;
    ast::Call call{name, expression_list(Kind::right_paren)};
    expect(Kind::right_paren);
    return add({std::move(call), position});
}

ast::ExpressionId Parser::literal(bool negated) {
    const Position position = here();
    const std::string_view text = tokens_.text(peek());
    const auto allowed = [&](Feature feature) {
        const bool has = dialect_.allow(feature, position);
        damaged_ |= !has;
        return has;
    };
    ast::Literal literal{ast::Atom::integer, 0};
    if (at(Kind::integer)) {
        literal.value = integer_value(text, negated, position, dialect_);
    } else if (at(Kind::kw_true) || at(Kind::kw_false)) {
        literal = {ast::Atom::boolean, at(Kind::kw_true)};
    } else if (at(Kind::real)) {
        if (allowed(Feature::reals)) literal = {ast::Atom::real, real_value(text, position, dialect_)};
    } else if (at(Kind::character)) {
        if (allowed(Feature::characters)) literal = {ast::Atom::character, character_value(text, dialect_)};
    } else if (!at(Kind::string)) {
        unexpected("an expression");
    } else if (allowed(Feature::strings)) {
        literal = {ast::Atom::string, std::ssize(module_.strings)};
        module_.strings.push_back(string_value(text, dialect_));
    }
    take();
    return add({literal, position});
}

/// A tree can be deep without any nesting in its text, as in `a < b < c < ...`, so its height is limited too.
ast::ExpressionId Parser::add(ast::Expression expression) {
    std::uint32_t height = 0;
    ast::for_each_operand(expression, [&](ast::ExpressionId operand) { height = std::max(height, heights_[operand]); });
    if (height >= max_expression_height) too_deep(max_expression_height);
    heights_.add(height + 1);
    return module_.expressions.add(std::move(expression));
}

}  // namespace cminus::front
