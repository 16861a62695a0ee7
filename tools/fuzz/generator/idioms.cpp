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

/// The same call twice, which need be made only once if the function is pure.
void Generator::add_repeated_call() {
    if (function_->pure || !recursion_.group.empty()) return;
    const std::optional<Expression> called = any_call(Type::integer, false);
    if (!called || !std::ranges::all_of(called->operands, is_repeatable)) return;
    add(print(*called));
    if (random_.percent(50)) add_store();
    add(print(*called));
}

}  // namespace cminus::fuzz
