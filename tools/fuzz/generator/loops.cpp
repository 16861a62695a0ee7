// Loops of many shapes. A shape says how its counter starts, is tested and moves, and which facts hold in the body.
#include <algorithm>
#include <utility>

#include "runtime/arithmetic.hpp"
#include "tools/fuzz/generator/generator.hpp"

namespace cminus::fuzz {
namespace {

Expression known_to_lie_in(Expression value, Range range) {
    value.range = range;
    return value;
}

}  // namespace

void Generator::add_loop(const Loop& loop, const std::function<void()>& fill) {
    const bool as_for = dialect_.for_loops && random_.percent(80);
    if (!as_for) add(evaluate(loop.start));
    Statement statement{.kind = Statement::Kind::loop, .value = loop.condition};
    const bool has_step = loop.step.kind != Expression::Kind::literal;
    statement.body = nested([&] {
        scope_.repeats *= std::max<std::int64_t>(loop.trips, 1);
        scope_.frozen.insert(scope_.frozen.end(), loop.frozen.begin(), loop.frozen.end());
        scope_.facts.insert(scope_.facts.end(), loop.facts.begin(), loop.facts.end());
        scope_.loop = &loop;
        fill();
        if (has_step && !as_for) add(evaluate(loop.step));
    });
    if (dialect_.repeat_loops) {
        statement.kind = Statement::Kind::repeat;
        statement.value = opposite(loop.condition);
        return add(branch(loop.condition, block_of(std::move(statement))));
    }
    if (as_for) statement.start = loop.start;
    if (as_for && has_step) statement.step = loop.step;
    add(std::move(statement));
}

void Generator::add_loop() {
    if (scope_.repeats * 2 > most_repeats) return;
    const Variable& index = counter();
    const Range range = span();
    const bool room = dialect_.division && scope_.repeats * dialect_.bits <= most_repeats;
    Loop loop;
    switch (random_.weighted(
        {12, 5, style_.effects > 0 ? 2 : 0, options_.overflow ? 1 + style_.extremes / 5 : 0, 1, room ? 1 : 0, 2})) {
        case 0: loop = counting_up(index, range); break;
        case 1: loop = counting_down(index, range); break;
        case 2: loop = counting_in_condition(index, range); break;
        case 3: loop = counting_far_away(index, range); break;
        case 4: loop = doubling(index, range); break;
        case 5: loop = halving(index); break;
        default: loop = closing_in(index, range); break;
    }
    loop.frozen.push_back(&index);
    if (dialect_.logic && random_.percent(12)) {
        nested([&] {
            scope_.frozen.insert(scope_.frozen.end(), loop.frozen.begin(), loop.frozen.end());
            scope_.facts.insert(scope_.facts.end(), loop.facts.begin(), loop.facts.end());
            scope_.repeats *= loop.trips;
            loop.condition = compare("&&", {loop.condition, condition(0)});
        });
    }
    add_loop(loop, [&] { add_loop_body(loop); });
    if (const Variable* target = random_.percent(25) ? find_free_integer() : nullptr) {
        const Expression sum = arithmetic("+", {place(*target), place(index)});
        add(evaluate(assign({place(*target), fit(sum, ordinary_)})));
    }
}

void Generator::add_loop_body(const Loop& loop) {
    const bool may_be_unset = dialect_.blocks && !options_.by_the_book;
    if (may_be_unset && random_.percent(12)) reveal(declare_local(Type::integer, ordinary_));
    if (random_.percent(35)) add_store();
    if (random_.percent(35)) add_update();
    add_statements(random_.one_of({0, 1, 1, 2, 3}));

    // A second induction variable, and a counter that sometimes takes an extra step.
    const Variable* follower = options_.overflow && random_.percent(20) ? find_free_integer() : nullptr;
    if (follower) add(evaluate(advance(*follower, random_.one_of({1, 1, 2, -1, 7}))));
    const bool may_overshoot = loop.condition.symbol != "!=" && dialect_.all_comparisons;
    const bool may_skip = dialect_.branches && loop.step.kind != Expression::Kind::literal && may_overshoot;
    if (may_skip && options_.overflow && random_.percent(8)) add(branch(condition(0), block_of(evaluate(loop.step))));
}

/// `break`, or `continue` after the step that it would otherwise skip.
void Generator::add_jump() {
    if (!scope_.loop) return;
    const Expression& step = scope_.loop->step;
    Expression test = condition(1);
    add(branch(std::move(test), nested([&] {
                   if (random_.percent(50)) return add({.kind = Statement::Kind::leave_loop});
                   if (step.kind != Expression::Kind::literal) add(evaluate(step));
                   add({.kind = Statement::Kind::next_turn});
               })));
}

/// Runs over one dimension of an array: in a loop, or failing those with a statement for each subscript.
void Generator::add_for_each_index(const Variable& array, std::size_t level,
                                   const std::function<void(Expression)>& add_body) {
    const std::int64_t extent = array.extents[level];
    if (!dialect_.loops) {
        for (std::int64_t index = 0; index < extent; ++index) add_body(literal(index));
        return;
    }
    const Variable& index = declare_local(Type::integer, ordinary_);
    const bool asks_length = dialect_.lengths && level == 0 && !array.unchecked && random_.percent(50);
    const Loop loop{assign({place(index), literal(0)}),
                    compare("<", {place(index), asks_length ? length_of(array) : literal(extent)}),
                    advance(index, 1),
                    extent,
                    {&index},
                    {known_to_lie_in(place(index), {0, asks_length ? length_of(array).range.high - 1 : extent - 1})}};
    add_loop(loop, [&] { add_body(place(index)); });
}

/// Sets the elements of an array, or prints them, or folds them into a checksum and prints that. It takes one row, but
/// sets them all where they would otherwise be unset.
void Generator::add_sweep(const Variable& array, bool fill, std::vector<Expression> row) {
    const auto sweep = [&](const std::function<void(std::vector<Expression>)>& add_body) {
        add_for_each_index(array, row.size(), [&](Expression index) {
            std::vector<Expression> subscripts = row;
            subscripts.push_back(std::move(index));
            add_body(std::move(subscripts));
        });
    };
    const bool sets_all = fill && !dialect_.zeroed_arrays;
    while (row.size() + 1 < array.extents.size()) {
        if (sets_all) return sweep([&](std::vector<Expression> inner) { add_sweep(array, fill, std::move(inner)); });
        row.push_back(bounded({0, array.extents[row.size()] - 1}, 0));
    }
    if (fill) {
        return sweep([&](std::vector<Expression> at) {
            add(evaluate(assign({place(array, std::move(at)), value_for(array.type, array.range)})));
        });
    }
    if (array.type != Type::integer || !options_.overflow || random_.percent(30)) {
        if (dialect_.prints(array.type))
            sweep([&](std::vector<Expression> at) { add(print(place(array, std::move(at)))); });
        return;
    }
    const Expression sum = place(declare_local(Type::integer, ordinary_));
    add(evaluate(assign({sum, literal(0)})));
    sweep([&](std::vector<Expression> at) {
        add(evaluate(
            assign({sum, arithmetic("+", {arithmetic("*", {sum, literal(31)}), place(array, std::move(at))})})));
    });
    add(print(sum));
}

const Variable& Generator::counter() {
    const Variable* reused = random_.percent(30) ? find_free_integer() : nullptr;
    return reused ? *reused : declare_local(Type::integer, ordinary_);
}

/// The values for a counter to run over: most often the subscripts of some array, or nearly.
Range Generator::span() {
    const Variable* array = random_.percent(65) ? find_array() : nullptr;
    const std::int64_t low = random_.one_of({0, 0, 0, 0, 0, 1, 1, array ? 2 : -3});
    const std::int64_t high = array ? random_.pick(array->extents) - random_.one_of({1, 1, 1, 2})
                                    : random_.one_of({1, 2, 3, 4, 5, 7, 9, 17, 40, 130});
    return {low, std::clamp(high, low, low + std::max<std::int64_t>(most_repeats / scope_.repeats - 1, 0))};
}

Expression Generator::advance(const Variable& counter, std::int64_t step) {
    if (dialect_.increments && (step == 1 || step == -1) && random_.percent(70)) {
        return {.kind = Expression::Kind::increment, .operands = {place(counter)}, .symbol = step > 0 ? "++" : "--"};
    }
    return assign({place(counter), shifted(place(counter), step)});
}

Generator::Loop Generator::counting_up(const Variable& counter, Range span) {
    scope_.frozen.push_back(&counter);
    const Expression i = place(counter);
    const std::string_view symbol = random_.one_of({"<", "<", "<", "<", "<=", "<=", ">", "!="});
    const bool exact = symbol == "!=";
    const std::int64_t end = symbol == "<=" ? span.high : span.high + 1;
    const Expression from = exact || random_.percent(70) ? literal(span.low) : bounded(span);
    const Expression to = exact || random_.percent(40) ? literal(end) : bounded({span.low - 1, end});
    Loop loop{assign({i, from}), symbol == ">" ? compare(">", {to, i}) : compare(symbol, {i, to}),
              advance(counter, exact ? 1 : random_.one_of({1, 1, 1, 1, 1, 2, 2, 3, 5})), span.width() + 1};
    if (!exact && random_.percent(10)) loop.step = assign({i, arithmetic("+", {i, bounded({1, 4})})});
    if (symbol == "<" && random_.percent(10)) loop.condition = compare("<=", {shifted(i, 1), to});
    const std::int64_t last = std::max(to.range.high - (end - span.high), from.range.low);
    loop.facts = {known_to_lie_in(i, {from.range.low, last})};
    if (to.range.width() > 0 && is_repeatable(to) && random_.percent(40)) {
        loop.facts.push_back(known_to_lie_in(arithmetic("-", {to, i}), {0, to.range.high - span.low + 1}));
        if (!options_.overflow || options_.by_the_book) loop.facts.pop_back();  // The body may change `to`.
    }
    scope_.frozen.pop_back();
    return loop;
}

Generator::Loop Generator::counting_down(const Variable& counter, Range span) {
    const Expression i = place(counter);
    const std::string_view symbol = random_.one_of({">", ">", ">=", ">=", "!="});
    const bool exact = symbol == "!=";
    const std::int64_t end = symbol == ">=" ? span.low : span.low - 1;
    const Expression from = random_.percent(50) ? literal(span.high) : bounded({end, span.high});
    const Expression to = exact || random_.percent(75) ? literal(end) : bounded({end, span.high}, 0);
    return {assign({i, from}),
            compare(symbol, {i, to}),
            advance(counter, exact ? -1 : random_.one_of({-1, -1, -1, -2, -3})),
            span.width() + 1,
            {},
            {known_to_lie_in(i, span)}};
}

/// `while ((i = i + 1) < n)` and `for (; i-- > 0;)`, which have no separate step.
Generator::Loop Generator::counting_in_condition(const Variable& counter, Range span) {
    if (!dialect_.nested_assignments) return counting_down(counter, span);
    const bool up = random_.percent(50);
    const Expression step = advance(counter, up ? 1 : -1);
    const bool gives_old = step.kind == Expression::Kind::increment;
    const Expression test = up ? compare(gives_old ? "<" : "<=", {step, literal(span.high)})
                               : compare(gives_old ? ">" : ">=", {step, literal(span.low)});
    return {assign({place(counter), literal(up ? span.low - 1 : span.high + 1)}),
            test,
            {},
            span.width() + 1,
            {},
            {known_to_lie_in(place(counter), span)}};
}

/// Counts from any value at all, so that the end or the last step may wrap.
Generator::Loop Generator::counting_far_away(const Variable& counter, Range span) {
    const std::int64_t step = random_.one_of({1, 1, -1, 2, -3});
    const std::int64_t trips = span.width() + 1;
    const std::int64_t edge = step > 0 ? runtime::largest_word(dialect_.bits) : runtime::smallest_word(dialect_.bits);
    const Variable& base = declare_local(Type::integer, ordinary_);
    const Expression near_edge = literal(edge - step * (trips - random_.one_of({0, 0, 0, 1, -1})));
    add(evaluate(assign({place(base), random_.percent(50) ? near_edge : leaf(Type::integer)})));

    const Expression i = place(counter);
    const Expression travelled = arithmetic("-", {i, place(base)});
    const Range reach = step > 0 ? Range{0, step * (trips - 1)} : Range{step * (trips - 1), 0};
    const std::string_view symbol = random_.percent(40) ? "!=" : step > 0 ? "<" : ">";
    const Expression test = random_.percent(25) ? compare(symbol, {travelled, literal(step * trips)})
                                                : compare(symbol, {i, shifted(place(base), step * trips)});
    return {assign({i, place(base)}),           test, advance(counter, step), trips, {&base},
            {known_to_lie_in(travelled, reach)}};
}

Generator::Loop Generator::doubling(const Variable& counter, Range span) {
    const Expression i = place(counter);
    const Expression next =
        random_.percent(50) ? arithmetic("*", {i, literal(random_.between(2, 3))}) : arithmetic("+", {i, i});
    const Range range{1, std::max<std::int64_t>(span.high, 1)};
    const bool until_it_wraps =
        style_.extremes > 0 && !options_.by_the_book && scope_.repeats == 1 && random_.percent(40);
    if (until_it_wraps) return {assign({i, bounded({1, 9})}), compare(">", {i, literal(0)}), assign({i, next}), 64};
    const Expression tested = random_.percent(30) ? arithmetic("*", {i, i}) : i;
    return {assign({i, literal(1)}),    compare("<=", {tested, bounded({0, range.high}, 0)}), assign({i, next}), 8, {},
            {known_to_lie_in(i, range)}};
}

/// Takes any number apart, digit by digit.
Generator::Loop Generator::halving(const Variable& counter) {
    const Expression i = place(counter);
    const Expression radix = literal(random_.one_of({2, 3, 10}));
    const bool positive = random_.percent(60);
    const Range digits{positive ? 0 : 1 - radix.value, radix.value - 1};
    return {assign({i, leaf(Type::integer)}),
            compare(positive ? ">" : "!=", {i, literal(0)}),
            assign({i, arithmetic("/", {i, radix})}),
            dialect_.bits / 2,
            {},
            {known_to_lie_in(remainder(i, radix), digits)}};
}

/// Two counters that approach each other, by ones or as in a binary search.
Generator::Loop Generator::closing_in(const Variable& counter, Range span) {
    const Variable& upper = declare_local(Type::integer, ordinary_);
    const Expression low = known_to_lie_in(place(counter), span);
    const Expression high = known_to_lie_in(place(upper), span);
    const Expression middle = dialect_.division ? arithmetic("/", {arithmetic("+", {low, high}), literal(2)}) : low;
    add(evaluate(assign({high, random_.percent(50) ? literal(span.high) : bounded(span)})));
    const Expression step = random_.one_of({advance(counter, 1), advance(upper, -1), assign({low, shifted(middle, 1)}),
                                            assign({high, shifted(middle, -1)})});
    const std::string_view symbol = random_.one_of({"<", "<="});
    return {assign({low, literal(span.low)}),
            compare(symbol, {low, high}),
            step,
            span.width() + 1,
            {&upper},
            {high, low, middle}};
}

}  // namespace cminus::fuzz
