// Integers that must lie in a range, subscripts above all, and the choice of variables.
//
// A bounded value is some arithmetic on facts, such as `i * n + k`, moved by a constant until it just fits.
#include <algorithm>
#include <utility>

#include "tools/fuzz/generator/generator.hpp"

namespace cminus::fuzz {
namespace {

template <class Test>
const Variable* pick_variable(Random& random, const std::vector<const Variable*>& variables, Test suits) {
    std::vector<const Variable*> suitable;
    for (const Variable* variable : variables) {
        if (suits(*variable)) suitable.push_back(variable);
    }
    if (suitable.empty()) return nullptr;
    return random.percent(50) ? random.pick_late(suitable) : random.pick(suitable);
}

}  // namespace

Expression Generator::bounded(Range target, int depth) {
    for (int attempt = random_.percent(88) ? 6 : 0; attempt > 0; --attempt) {
        Expression made = from_facts(static_cast<int>(random_.between(0, std::max(depth, 0))));
        if (!made.range.known() || made.range.width() > target.width() || made.range.width() == 0) continue;
        if (target.holds(made.range) && random_.percent(75)) return made;
        const std::int64_t least = target.low - made.range.low;
        const std::int64_t most = target.high - made.range.high;
        return shifted(std::move(made), random_.one_of({least, most, std::clamp<std::int64_t>(1, least, most)}));
    }
    if (depth > 0 && random_.percent(40)) return fit(value(Type::integer, depth - 2), target);
    return constant(Type::integer, target);
}

Expression Generator::from_facts(int depth) {
    if (scope_.facts.empty()) return literal(random_.between(0, 5));
    if (depth <= 0) return random_.pick_late(scope_.facts);
    Expression fact = random_.pick_late(scope_.facts);
    const Expression small = literal(random_.between(2, 4));
    const Expression other = from_facts(depth - 1);
    if (std::max(-other.range.low, other.range.high) > 1000) return fact;
    switch (random_.below(10)) {
        case 0: return arithmetic("+", {fact, other});
        case 1: return arithmetic("-", {fact, other});
        case 2: return arithmetic("*", {other, small});
        case 3: return arithmetic(dialect_.division ? "/" : "+", {other, small});
        case 4: return arithmetic("-", {literal(other.range.high), other});
        case 5: return arithmetic("+", {arithmetic("*", {other, literal(fact.range.width() % 50 + 1)}), fact});
        case 6: return arithmetic("+", {arithmetic("*", {random_.pick(scope_.facts), other}), fact});
        case 7: return arithmetic(dialect_.division ? "/" : "-", {arithmetic("+", {fact, other}), literal(2)});
        case 8: {
            const Variable* table = find_array();
            if (table && dialect_.lengths && !table->unchecked && random_.percent(70)) return length_of(*table);
            return table && table->range.known() ? element(*table, depth - 1) : fact;
        }
        default: {
            const std::optional<Expression> called = any_call(Type::integer, !options_.by_the_book);
            return called && called->range.known() ? *called : fact;
        }
    }
}

/// Forces any integer into a range, by a remainder or a quotient. Other types pass through.
Expression Generator::fit(Expression value, Range target) {
    if (value.type != Type::integer || target.holds(value.range)) return value;
    if (value.range.known() && value.range.width() <= target.width()) {
        const std::int64_t offset = target.low - value.range.low;
        return shifted(std::move(value), offset);
    }
    if (!dialect_.division) return constant(Type::integer, target);
    const bool signed_value = value.range.low < 0;
    const std::int64_t modulus = (signed_value ? target.width() / 2 : target.width()) + 1;
    if (is_repeatable(value) && (value.range.known() || options_.overflow)) {
        return fit(remainder(std::move(value), literal(modulus)), target);
    }
    if (!value.range.known() || target.width() < 2) return constant(Type::integer, target);
    const std::int64_t scale = value.range.width() / (target.width() - 1) + 1;
    return fit(arithmetic("/", {std::move(value), literal(scale)}), target);
}

Expression Generator::subscript(const Variable& array, std::size_t level, int depth) {
    Range target{0, array.extents[level] - 1};
    if (options_.bounds != Bounds::none && !array.unchecked && random_.percent(style_.risk)) {
        const bool above = options_.bounds == Bounds::both && random_.percent(50);
        above ? ++target.high : --target.low;
    }
    Expression index = bounded(target, depth);
    if (!dialect_.real_subscripts || !dialect_.floats || !random_.percent(8)) return index;
    const Expression half = literal(std::ranges::find(real_literals, "0.5") - real_literals.begin(), Type::real);
    return convert(arithmetic("+", {convert(std::move(index), Type::real), half}), Type::integer);
}

/// The variable itself, if it is a scalar.
Expression Generator::element(const Variable& variable, int depth) {
    std::vector<Expression> subscripts;
    subscripts.reserve(variable.extents.size());
    while (subscripts.size() < variable.extents.size())
        subscripts.push_back(subscript(variable, subscripts.size(), depth));
    return place(variable, std::move(subscripts));
}

bool Generator::writable(const Variable& variable) const {
    const bool shared = variable.storage == Variable::Storage::global ||
                        (variable.storage == Variable::Storage::parameter && !variable.extents.empty());
    return !variable.constant && !(shared && function_->pure) && std::ranges::count(scope_.frozen, &variable) == 0;
}

const Variable* Generator::find_readable(Type type) {
    const bool scalar = random_.percent(40);
    return pick_variable(random_, scope_.variables, [&](const Variable& variable) {
        return variable.type == type && (!scalar || variable.extents.empty());
    });
}

const Variable* Generator::find_writable(std::optional<Type> type) {
    return pick_variable(random_, scope_.variables, [&](const Variable& variable) {
        return variable.type == type.value_or(variable.type) && writable(variable);
    });
}

/// A scalar that may be given any value. A global is chosen less often, since a call may change it behind our back.
const Variable* Generator::find_free_integer() {
    const bool globals = options_.overflow && !options_.by_the_book && random_.percent(30);
    return pick_variable(random_, scope_.variables, [&](const Variable& variable) {
        return variable.type == Type::integer && variable.extents.empty() && variable.range == ordinary_ &&
               writable(variable) && (globals || variable.storage != Variable::Storage::global);
    });
}

const Variable* Generator::find_array() {
    return pick_variable(random_, scope_.variables, [](const Variable& variable) { return !variable.extents.empty(); });
}

/// An array, or a row of one, that may be passed for `parameter`.
std::optional<Expression> Generator::array_for(const Variable& parameter) {
    const std::vector<std::int64_t>& wanted = parameter.extents;
    const Variable* array = pick_variable(random_, scope_.variables, [&](const Variable& variable) {
        if (variable.type != parameter.type || variable.range != parameter.range) return false;
        if (variable.constant || variable.unchecked != parameter.unchecked) return false;
        if (variable.extents.size() < wanted.size()) return false;
        const auto row = variable.extents.end() - std::ssize(wanted);
        return *row >= wanted.front() && std::equal(row + 1, variable.extents.end(), wanted.begin() + 1);
    });
    if (!array) return std::nullopt;
    std::vector<Expression> row;
    while (row.size() + wanted.size() < array->extents.size()) row.push_back(subscript(*array, row.size(), 1));
    return place(*array, std::move(row));
}

/// Until the end of the current block.
void Generator::assume(const Variable& variable, Range range) {
    scope_.frozen.push_back(&variable);
    scope_.facts.push_back(place(variable));
    scope_.facts.back().range = range;
}

}  // namespace cminus::fuzz
