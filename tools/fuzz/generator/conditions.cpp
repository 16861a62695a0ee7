// Comparisons and logic.
#include <utility>

#include "tools/fuzz/generator/generator.hpp"

namespace cminus::fuzz {

Expression Generator::condition(int depth) {
    if (dialect_.integer_conditions && random_.percent(10)) return value(Type::integer, depth);
    if (dialect_.real_conditions && dialect_.floats && random_.percent(6)) return value(Type::real, depth);
    if (dialect_.booleans && random_.percent(20)) return value(Type::boolean, depth);
    return truth(depth);
}

Expression Generator::truth(int depth) {
    if (!dialect_.logic || depth <= 0 || random_.percent(65)) return comparison(depth);
    if (!dialect_.nested_conditions) return flat_condition(depth - 1);
    if (random_.percent(20)) return unary("!", condition(depth - 1), dialect_.truth);
    const std::string_view symbol = random_.one_of({"&&", "||"});
    return compare(symbol, {condition(depth - 1), condition(depth - 1)});
}

/// `a < b && !c || d`, which SysY's grammar has where it lacks `(a < b || c) && d`.
Expression Generator::flat_condition(int depth) {
    const auto test = [&] {
        return random_.percent(20) ? unary("!", leaf(Type::integer), dialect_.truth) : comparison(depth);
    };
    const auto conjunction = [&] { return random_.percent(50) ? compare("&&", {test(), test()}) : test(); };
    return random_.percent(60) ? compare("||", {conjunction(), conjunction()}) : conjunction();
}

Expression Generator::comparison(int depth) {
    Type type = any_type();
    if (type == Type::string && options_.by_the_book) type = Type::integer;  // Only we say when two are the same.
    const bool ordered =
        type == Type::integer || type == Type::real || (type != Type::boolean && dialect_.truth == Type::integer);
    const std::string_view symbol =
        ordered ? random_.one_of({"<", "<=", ">", ">=", "<", ">", "==", "!="}) : random_.one_of({"==", "!="});
    if (type == Type::real && dialect_.real_conditions && random_.percent(25)) {
        return compare(symbol, {value(type, depth), convert(value(Type::integer, depth), type)});
    }
    if (type != Type::integer) return compare(symbol, {value(type, depth), value(type, depth)});

    // A number at the edge of a known range tells a range analysis that is off by one from one that is right.
    Expression left = random_.percent(30) ? fit(from_facts(1), ordinary_) : value(type, depth);
    Expression right = left.range.known() && random_.percent(60) ? constant(type, left.range)
                       : random_.percent(30)                     ? literal(random_.one_of<std::int64_t>({0, number()}))
                       : is_repeatable(left) && random_.percent(12) ? shifted(left, random_.between(-2, 2))
                                                                    : value(type, depth);
    if (random_.percent(20)) std::swap(left, right);
    return compare(symbol, {std::move(left), std::move(right)});
}

/// Where the language has only `<` and `==`, it says the same with those, as long as nothing overflows.
Expression Generator::compare(std::string_view symbol, Operands operands) const {
    if (dialect_.all_comparisons || symbol == "<" || symbol == "==")
        return relation(symbol, std::move(operands), dialect_.truth);
    auto& [left, right] = operands;
    if (symbol == ">") return compare("<", {std::move(right), std::move(left)});
    if (symbol == ">=") return compare("<=", {std::move(right), std::move(left)});
    if (symbol == "<=") return compare("<", {std::move(left), shifted(std::move(right), 1)});
    const Expression difference = arithmetic("-", std::move(operands));
    return compare("<", {literal(0), arithmetic("*", {difference, difference})});
}

/// The comparison of integers that holds when this one does not.
Expression Generator::opposite(const Expression& comparison) const {
    constexpr std::pair<std::string_view, std::string_view> opposites[] = {{"<", ">="}, {">", "<="}, {"==", "!="}};
    std::string_view symbol;
    for (const auto& [one, other] : opposites) {
        if (comparison.symbol == one) symbol = other;
        if (comparison.symbol == other) symbol = one;
    }
    return compare(symbol, {comparison.operands[0], comparison.operands[1]});
}

}  // namespace cminus::fuzz
