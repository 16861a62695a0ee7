// Statements that people write often and chance seldom does, each for a pass that looks for it.
#include <algorithm>
#include <utility>

#include "tools/fuzz/generator/generator.hpp"

namespace cminus::fuzz {

/// What another language would write as a `switch`. The cases may have gaps and repeats, and are not always in order.
void Generator::add_cases() {
    const std::int64_t lowest = random_.one_of({0, 0, 1, 3, -4, 40}), count = random_.between(5, 11);
    const Expression subject = place(declare_local(Type::integer, ordinary_));
    add(evaluate(assign({subject, random_.percent(75) ? bounded({lowest - 1, lowest + count}) : leaf(Type::integer)})));

    const auto one_statement = [&] {
        return nested([&] { random_.percent(50) && !function_->pure ? add(print(literal(number()))) : add_update(); });
    };
    Block rest = random_.percent(60) ? one_statement() : Block{};
    for (std::int64_t index = count - 1; index >= 0; --index) {
        const std::int64_t constant = lowest + (random_.percent(85) ? index : random_.between(0, 2 * count));
        rest = block_of(branch(compare("==", {subject, literal(constant)}), one_statement(), std::move(rest)));
    }
    add(std::move(rest.statements.front()));
}

/// Strict C-Minus's "or", "and" and "not".
Expression Generator::tally(int depth) {
    if (depth == 0 || random_.percent(20)) return comparison(0);
    if (random_.percent(15)) return arithmetic("-", {literal(1), comparison(0)});
    const std::string_view symbol = random_.one_of({"+", "*"});
    return arithmetic(symbol, {tally(depth - 1), tally(depth - 1)});
}

void Generator::add_tally() {
    if (dialect_.truth != Type::integer) return;
    Expression test = tally(2);
    if (random_.percent(50)) {
        const std::string_view symbol = random_.one_of({"==", "!=", ">", "<"});
        test = compare(symbol, {std::move(test), literal(random_.between(0, 2))});
    }
    Block body = nested_statements();
    add(branch(std::move(test), std::move(body), random_.percent(45) ? nested_statements() : Block{}));
}

/// A test of a loop's counter, whose outcome turns once.
void Generator::add_counter_test() {
    if (!scope_.loop || scope_.loop->facts.empty()) return;
    const Expression counter = scope_.loop->facts.front();
    const Expression turn = random_.percent(50) ? constant(Type::integer, counter.range) : leaf(Type::integer);
    const std::string_view symbol = random_.one_of({"<", "<=", ">", ">="});
    Expression test = compare(symbol, random_.percent(70) ? Operands{counter, turn} : Operands{turn, counter});
    Block body = nested_statements();
    add(branch(std::move(test), std::move(body), random_.percent(45) ? nested_statements() : Block{}));
}

/// An `if` with little in its arms, as for a minimum or for the parity of a number.
void Generator::add_short_branch() {
    const auto arm = [&] {
        return nested([&] {
            for (std::int64_t count = random_.one_of({1, 1, 2}); count > 0; --count) {
                const Variable* target = find_free_integer();
                if (target)
                    add(evaluate(assign({place(*target), fit(integer(random_.percent(50) ? 0 : 1), ordinary_)})));
            }
        });
    };
    const Expression dividend = leaf(Type::integer);
    Expression test = comparison(0);
    if (dialect_.division && is_repeatable(dividend) && random_.percent(40)) {
        const std::string_view symbol = random_.one_of({"==", "!="});
        test = compare(symbol, {remainder(dividend, literal(random_.one_of({2, 2, 4, 4096}))),
                                literal(random_.one_of({0, 0, 1, 1, 3, -1}))});
    }
    Block body = arm();
    add(branch(std::move(test), std::move(body), random_.percent(50) ? arm() : Block{}));
}

/// Puts two variables in order, as a sort does.
void Generator::add_ordering() {
    const Variable *first = find_free_integer(), *second = find_free_integer();
    if (!first || !second || first == second) return;
    const Expression spare = place(declare_local(Type::integer, ordinary_));
    Expression test = comparison(0);
    add(branch(std::move(test), nested([&] {
                   add(evaluate(assign({spare, place(*first)})));
                   add(evaluate(assign({place(*first), place(*second)})));
                   add(evaluate(assign({place(*second), spare})));
               }),
               {}));
}

/// A subscript that is safe on one path, and may not be on the other.
void Generator::add_chosen_subscript() {
    const Variable* array = find_array();
    const bool may_fault = !options_.by_the_book && options_.bounds != Bounds::none && !function_->pure;
    if (!may_fault || !array || array->type != Type::integer || array->extents.size() > 1 || array->unchecked) return;
    const Range inside{0, array->extents.front() - 1}, wider{-1, inside.high};
    const Expression index = place(declare_local(Type::integer, wider));
    const auto choose = [&](Range range) { return nested([&] { add(evaluate(assign({index, bounded(range)}))); }); };
    Expression test = comparison(0);
    Block safe = choose(inside);
    add(branch(std::move(test), std::move(safe), choose(wider)));
    add(print(place(*array, {index})));
}

/// An array whose far end, and the rest of the frame, lie beyond the reach of a real machine's short offsets.
void Generator::add_large_array() {
    Variable& array = create(Variable::Storage::local, Type::integer, ordinary_);
    array.extents = {random_.between(520, 1100)};
    function_->body.locals.push_back(&array);
    const Expression last = place(array, {literal(array.extents.front() - 1)});
    const Expression index = place(declare_local(Type::integer, {0, array.extents.front() - 1}));
    add(evaluate(assign({index, bounded(index.range)})));
    add(evaluate(assign({last, value_for(Type::integer, ordinary_)})));
    add(evaluate(assign({place(array, {index}), value_for(Type::integer, ordinary_)})));
    add(print(last));
}

/// The same call twice, which need be made only once if the function is pure.
void Generator::add_repeated_call() {
    if (function_->pure || !recursion_.group.empty()) return;
    const std::optional<Expression> called = any_call(Type::integer, false);
    if (!called || !std::ranges::all_of(called->operands, is_repeatable)) return;
    add(print(*called));
    if (random_.percent(50)) add_store();
    add(print(*called));
}

/// `a[i] = b[i + 1] * k + c[i]`, which can be vectorised unless the arrays overlap.
void Generator::add_elementwise_loop() {
    const Variable* array = find_array();
    if (!array || !options_.overflow || options_.by_the_book) return;
    const bool holds_any_number =
        array->type == Type::real || (array->type == Type::integer && array->range == ordinary_);
    const std::int64_t extent = array->extents.back();
    if (!holds_any_number || !writable(*array) || extent < 6 || scope_.repeats * extent > most_repeats) return;

    const Variable& counter = declare_local(Type::integer, ordinary_);
    const Range span{random_.between(0, 1), extent - random_.between(1, 2)};
    Loop loop = random_.percent(80) ? counting_up(counter, span) : counting_down(counter, span);
    loop.frozen.push_back(&counter);
    add_loop(loop, [&] {
        for (std::int64_t count = random_.one_of({1, 1, 2}); count > 0; --count) {
            const Variable* other = find_array();
            const bool is_alike = other->type == array->type && other->range == array->range &&
                                  other->extents.back() >= extent && writable(*other);
            const Expression& index = loop.facts.front();
            add(evaluate(assign({element_near(is_alike ? *other : *array, index), elementwise(*array, index, 2)})));
        }
    });
}

/// In a fixed row, at the index or beside it.
Expression Generator::element_near(const Variable& array, const Expression& index) {
    std::vector<Expression> subscripts;
    while (subscripts.size() + 1 < array.extents.size())
        subscripts.push_back(literal(random_.between(0, array.extents[subscripts.size()] - 1)));
    const Expression beside = shifted(index, random_.one_of({0, 0, 0, 1, -1}));
    subscripts.push_back(Range{0, array.extents.back() - 1}.holds(beside.range) ? beside : index);
    return place(array, std::move(subscripts));
}

Expression Generator::elementwise(const Variable& like, const Expression& index, int depth) {
    if (depth > 0 && random_.percent(65)) {
        const std::string_view symbol = random_.one_of({"+", "-", "*", "/"});
        Expression left = elementwise(like, index, depth - 1);
        if (symbol == "*" && like.type == Type::integer && random_.percent(40))
            return arithmetic(symbol, {std::move(left), literal(random_.one_of({3, 4, 7, 16}))});
        if (symbol != "/") return arithmetic(symbol, {std::move(left), elementwise(like, index, depth - 1)});
        if (!dialect_.division) return left;
        const Expression by = like.type == Type::real ? constant(Type::real, {}) : literal(random_.one_of({2, 8}));
        return arithmetic(symbol, {std::move(left), by});
    }
    const Variable* array = find_array();
    const bool fits = array->type == like.type && index.range.high < array->extents.back();
    return random_.percent(70) ? element_near(fits ? *array : like, index) : leaf(like.type);
}

}  // namespace cminus::fuzz
