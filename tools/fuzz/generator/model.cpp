#include "tools/fuzz/generator/model.hpp"

#include <algorithm>
#include <functional>
#include <numeric>
#include <utility>

namespace cminus::fuzz {
namespace {

Expression node(Expression::Kind kind, Type type, Range range, std::string_view symbol, Operands operands) {
    Expression expression{.kind = kind, .type = type, .range = range, .symbol = symbol};
    expression.operands.push_back(std::move(operands.left));
    expression.operands.push_back(std::move(operands.right));
    return expression;
}

}  // namespace

std::string name_for(char kind, std::size_t number) {
    std::string name{kind, static_cast<char>('A' + number % 26)};
    if (number >= 26) name += name_for('x', number / 26 - 1).substr(1);
    return name;
}

Expression literal(std::int64_t value, Type type) {
    const Range range{value, value};
    return {.type = type, .range = type == Type::integer && range.known() ? range : Range{}, .value = value};
}

Expression place(const Variable& variable, std::vector<Expression> subscripts) {
    return {.kind = Expression::Kind::place,
            .type = variable.type,
            .range = variable.range,
            .operands = std::move(subscripts),
            .variable = &variable};
}

Expression unary(std::string_view symbol, Expression operand, Type type) {
    const Range range = symbol == "!" ? Range{0, 1} : combine({0, 0}, "-", operand.range);
    return {.kind = Expression::Kind::unary,
            .type = type,
            .range = range,
            .operands = {std::move(operand)},
            .symbol = symbol};
}

Expression convert(Expression operand, Type type) {
    return {.kind = Expression::Kind::convert, .type = type, .operands = {std::move(operand)}};
}

Expression arithmetic(std::string_view symbol, Operands operands) {
    const Type type = operands.left.type;
    const Range range = combine(operands.left.range, symbol, operands.right.range);
    return node(Expression::Kind::binary, type, range, symbol, std::move(operands));
}

Expression relation(std::string_view symbol, Operands operands, Type truth) {
    return node(Expression::Kind::binary, truth, {0, 1}, symbol, std::move(operands));
}

Expression assign(Operands operands) {
    const Type type = operands.left.type;
    const Range range = operands.right.range;
    return node(Expression::Kind::assign, type, range, "=", std::move(operands));
}

Expression shifted(Expression value, std::int64_t offset) {
    if (offset == 0) return value;
    return arithmetic(offset < 0 ? "-" : "+", {std::move(value), literal(offset < 0 ? -offset : offset)});
}

Statement evaluate(Expression value) { return {.kind = Statement::Kind::evaluate, .value = std::move(value)}; }

Statement print(Expression value) { return {.kind = Statement::Kind::print, .value = std::move(value)}; }

Statement branch(Expression condition, Block body, Block otherwise) {
    return {Statement::Kind::branch, std::move(condition), std::move(body), std::move(otherwise)};
}

Block block_of(Statement statement) {
    Block block;
    block.statements.push_back(std::move(statement));
    return block;
}

std::int64_t scalars_after(const Variable& variable, std::size_t subscripts) {
    const auto rest = variable.extents.begin() + static_cast<std::ptrdiff_t>(subscripts);
    return std::accumulate(rest, variable.extents.end(), std::int64_t{1}, std::multiplies{});
}

bool is_array(const Expression& expression) {
    return expression.variable && expression.operands.size() < expression.variable->extents.size();
}

bool mentions(const Expression& expression, const Variable& variable) {
    return expression.variable == &variable ||
           std::ranges::any_of(expression.operands, [&](const Expression& part) { return mentions(part, variable); });
}

bool is_repeatable(const Expression& expression) {
    using enum Expression::Kind;
    const Expression::Kind kind = expression.kind;
    return kind != Expression::Kind::assign && kind != increment && kind != call && kind != library && kind != read &&
           std::ranges::all_of(expression.operands, is_repeatable);
}

}  // namespace cminus::fuzz
