// Expressions of each type, with no concern for their range unless overflow is to be avoided.
#include <algorithm>
#include <utility>

#include "runtime/arithmetic.hpp"
#include "tools/fuzz/generator/generator.hpp"

namespace cminus::fuzz {

std::int64_t Generator::number() {
    const int bits = dialect_.bits;
    if (!random_.percent(style_.extremes)) {
        return random_.between(random_.one_of({0, 0, 1, -2, -20}), random_.one_of({1, 2, 4, 10, 10, 100, 5000}));
    }
    const std::int64_t largest = runtime::largest_word(bits);
    const std::int64_t landmark = random_.one_of<std::int64_t>(
        {largest, -largest - 1, largest, -largest - 1, largest / 2, -largest / 2, INT32_MAX,
         std::int64_t{1} << random_.between(8, bits - 2), runtime::wrap(random_.next(), bits)});
    return runtime::add(landmark, random_.one_of({0, 0, 0, 1, -1, 2, -3}), bits);
}

Expression Generator::constant(Type type, Range range) {
    switch (type) {
        case Type::boolean: return literal(random_.between(0, 1), type);
        case Type::character:
            return literal(random_.one_of({'a', 'b', 'z', 'A', '0', dialect_.other_bases ? '\t' : '~'}), type);
        case Type::real:
            return literal(random_.between(0, std::ssize(real_literals) - (options_.by_the_book ? 4 : 1)), type);
        case Type::string: return literal(random_.between(0, string_literals.size() - 1), type);
        case Type::none:
        case Type::integer: break;
    }
    if (range.holds(ordinary_)) return literal(number());
    return literal(random_.one_of(
        {range.low, range.high, random_.between(range.low, range.high), random_.between(range.low, range.high)}));
}

Expression Generator::value(Type type, int depth) {
    if (depth > 0 && random_.percent(12)) {
        if (std::optional<Expression> called = any_call(type, !options_.by_the_book)) return *called;
    }
    if (depth > 0 && random_.percent(style_.effects)) {
        if (std::optional<Expression> effect = side_effect(type, depth - 1)) return *effect;
    }
    if (depth <= 0 || random_.percent(15)) return leaf(type);
    if (dialect_.choices && random_.percent(6)) return choice(type, depth - 1);
    Expression made = type == Type::integer                            ? fit(integer(depth - 1), ordinary_)
                      : type == Type::real                             ? real(depth - 1)
                      : type == Type::boolean && dialect_.truth_values ? truth(depth - 1)
                                                                       : leaf(type);
    if (depth <= 2 && is_repeatable(made)) scope_.recent.push_back(made);
    return made;
}

/// For an assignment, an argument or a result, where numbers convert.
Expression Generator::value_for(Type type, Range range) {
    const int depth = static_cast<int>(random_.between(0, style_.depth)) - calls_open_;
    if (type == Type::integer && !range.holds(ordinary_)) return bounded(range, 2 - calls_open_);
    if (!dialect_.conversions) return value(type, depth);
    if (type == Type::real && random_.percent(15)) return convert(value(Type::integer, depth), type);
    // Only we say what becomes of a float that does not fit.
    const bool may_saturate = options_.overflow && !options_.by_the_book;
    if (type == Type::integer && !may_saturate && dialect_.floats && random_.percent(4)) {
        return convert(arithmetic("*", {convert(bounded({-9, 9}, 1), Type::real), constant(Type::real, {})}), type);
    }
    if (type == Type::integer && may_saturate && any_type() == Type::real && random_.percent(40)) {
        return convert(value(Type::real, depth), type);
    }
    return value(type, depth);
}

Expression Generator::leaf(Type type) {
    if (!scope_.recent.empty() && random_.percent(10)) {
        if (const Expression& again = random_.pick_late(scope_.recent); again.type == type) return again;
    }
    if (type == Type::integer && random_.percent(20)) return fit(from_facts(0), ordinary_);
    const Variable* variable = random_.percent(78) ? find_readable(type) : nullptr;
    return variable ? fit(element(*variable), ordinary_) : constant(type, ordinary_);
}

Expression Generator::integer(int depth) {
    if (dialect_.truth == Type::integer && dialect_.truth_values && random_.percent(8)) return truth(depth);
    if (dialect_.negation && random_.percent(4)) return unary("-", value(Type::integer, depth), Type::integer);
    if (options_.overflow && dialect_.division && random_.percent(12)) return idiom(depth);
    return operation(value(Type::integer, depth), depth);
}

Expression Generator::operation(Expression left, int depth) {
    const std::string_view symbol = dialect_.division
                                        ? random_.one_of({"+", "+", "+", "+", "-", "-", "-", "*", "*", "/", "%"})
                                        : random_.one_of({"+", "+", "-", "*"});
    if (symbol == "%") return remainder(std::move(left), divisor(depth));
    if (symbol == "/") return arithmetic(symbol, {std::move(left), divisor(depth)});
    if (dialect_.power && options_.overflow && random_.percent(5)) {
        if (options_.by_the_book) return arithmetic("^", {std::move(left), bounded({1, 5})});
        return arithmetic("^", {std::move(left), random_.percent(80) ? bounded({-1, 5}) : leaf(Type::integer)});
    }
    Expression right = random_.percent(30) ? constant(Type::integer, ordinary_) : value(Type::integer, depth);
    if (random_.percent(15)) std::swap(left, right);
    return arithmetic(symbol, {std::move(left), std::move(right)});
}

Expression Generator::divisor(int depth) {
    if (random_.percent(style_.risk)) return random_.percent(50) ? value(Type::integer, depth) : bounded({0, 9});
    if (random_.percent(25)) return bounded(random_.one_of<Range>({{1, 9}, {1, 100}, {-9, -1}}));
    const std::int64_t any = number();
    return literal(random_.one_of<std::int64_t>({2, 2, 3, 4, 7, 10, 16, 1, -1, -2, any == 0 ? 5 : any}));
}

/// With `%`, or as C-Minus programmers have to spell it. Failing both, a quotient, which is no larger than `left`.
Expression Generator::remainder(Expression left, Expression right) {
    if (dialect_.remainder && random_.percent(70)) return arithmetic("%", {std::move(left), std::move(right)});
    if (!is_repeatable(left) || !is_repeatable(right)) return arithmetic("/", {std::move(left), std::move(right)});
    const Range range = combine(left.range, "%", right.range);
    Operands factors{arithmetic("/", {left, right}), std::move(right)};
    if (random_.percent(20)) std::swap(factors.left, factors.right);
    Expression spelt = arithmetic("-", {std::move(left), arithmetic("*", std::move(factors))});
    if (range.known()) spelt.range = range;
    return spelt;
}

/// Shapes that algebraic rules look for, and shapes that would simplify if integers did not wrap or truncate.
Expression Generator::idiom(int depth) {
    const Expression x = leaf(Type::integer);
    const Expression y = random_.percent(50) ? literal(number()) : leaf(Type::integer);
    const Expression unit = literal(random_.one_of({0, 1, -1, 2}));
    const Expression by = divisor(0);
    const std::string_view first = random_.one_of({"+", "-", "*"});
    const std::string_view second = random_.one_of({"+", "-", "*"});
    switch (random_.below(10)) {
        case 0: return arithmetic(first, {x, x});
        case 1: return arithmetic(first, {value(Type::integer, depth), unit});
        case 2: return arithmetic(first, {unit, arithmetic(second, {unit, x})});
        case 3: return arithmetic(first, {arithmetic(second, {x, y}), random_.percent(50) ? x : y});
        case 4: return arithmetic(first, {x, arithmetic(second, {y, x})});
        case 5: return arithmetic(first, {arithmetic(second, {x, y}), arithmetic(second, {leaf(Type::integer), y})});
        case 6: return arithmetic("/", {arithmetic("*", {x, by}), by});
        case 7: return arithmetic("/", {arithmetic("/", {x, by}), divisor(0)});
        case 8: return arithmetic(first, {arithmetic(second, {x, literal(number())}), literal(number())});
        default: return arithmetic("-", {x, arithmetic("*", {arithmetic("/", {x, by}), divisor(0)})});
    }
}

Expression Generator::real(int depth) {
    if (dialect_.negation && random_.percent(8)) return unary("-", value(Type::real, depth), Type::real);
    Operands operands{value(Type::real, depth), dialect_.conversions && random_.percent(25)
                                                    ? convert(value(Type::integer, depth), Type::real)
                                                    : value(Type::real, depth)};
    if (random_.percent(50)) std::swap(operands.left, operands.right);
    const std::string_view symbol = random_.one_of({"+", "-", "*", dialect_.division ? "/" : "+"});
    if (symbol == "/" && options_.by_the_book) {
        // No course says how an infinity or a NaN is printed. The first literal is zero.
        return arithmetic(symbol, {value(Type::real, depth), literal(random_.between(1, 8), Type::real)});
    }
    return arithmetic(symbol, std::move(operands));
}

Expression Generator::choice(Type type, int depth) {
    Expression made{.kind = Expression::Kind::choice, .type = type};
    made.operands = {condition(depth), value(type, depth), value(type, depth)};
    if (type == Type::integer) made.range = ordinary_;
    return made;
}

/// A parameter may be longer than it needs to be.
Expression Generator::length_of(const Variable& array) {
    const std::int64_t least = array.extents.front();
    const Range range{least, array.storage == Variable::Storage::parameter ? largest_extent : least};
    return {.kind = Expression::Kind::length, .range = range, .operands = {place(array)}};
}

std::optional<Expression> Generator::side_effect(Type type, int depth) {
    const Variable* target = dialect_.nested_assignments ? find_writable(type) : nullptr;
    if (!target || (type == Type::integer && target->range != ordinary_)) return any_call(type, true);
    if (type == Type::integer && dialect_.increments && options_.overflow && random_.percent(50)) {
        return Expression{.kind = Expression::Kind::increment,
                          .operands = {element(*target)},
                          .symbol = random_.one_of({"++", "--"})};
    }
    return assign({element(*target), value(type, depth)});
}

}  // namespace cminus::fuzz
