// Statements other than loops. Each `add_` method appends to the current block, or does nothing if the variables that
// it needs are not in scope.
#include <algorithm>
#include <utility>

#include "tools/fuzz/generator/generator.hpp"

namespace cminus::fuzz {

struct Generator::Form {
    void (Generator::*add)();
    int weight;
    bool nests;
    std::vector<bool Dialect::*> needs;
};

const std::vector<Generator::Form>& Generator::forms() {
    using G = Generator;
    using D = Dialect;
    static const std::vector<Form> table = {
        {&G::add_assignment, 10, false},
        {&G::add_update, 10, false},
        {&G::add_store, 10, false},
        {&G::add_swap, 2, false},
        {&G::add_print, 5, false},
        {&G::add_read, 1, false, {&D::input}},
        {&G::add_call, 8, false},
        {&G::add_guarded_division, 1, false, {&D::branches, &D::division}},
        {&G::add_early_return, 2, false, {&D::early_returns}},
        {&G::add_array_copy, 1, false, {&D::array_copies}},
        {&G::add_branch, 7, true, {&D::branches}},
        {&G::add_chain, 1, true, {&D::branches}},
        {&G::add_flag, 1, true, {&D::branches}},
        {&G::add_guard, 2, true, {&D::branches}},
        {&G::add_clamp, 1, true, {&D::branches}},
        {&G::add_block, 1, true, {&D::blocks}},
        {&G::add_loop, 14, true, {&D::loops}},
        {&G::add_reload, 3, false},
        {&G::add_jump, 8, false, {&D::breaks}},
        {&G::add_library_call, 3, true, {&D::library}},
        {&G::add_cases, 1, true, {&D::branches}},
        {&G::add_tally, 2, true, {&D::branches, &D::truth_values}},
        {&G::add_counter_test, 4, true, {&D::branches}},
        {&G::add_short_branch, 3, false, {&D::branches}},
        {&G::add_ordering, 2, false, {&D::branches}},
        {&G::add_chosen_subscript, 1, false, {&D::branches, &D::arrays}},
        {&G::add_repeated_call, 2, false},
        {&G::add_elementwise_loop, 3, true, {&D::loops, &D::arrays}},
    };
    return table;
}

void Generator::draw_statement_weights() {
    for (const Form& form : forms()) {
        const bool is_allowed = std::ranges::all_of(form.needs, [&](bool Dialect::* need) { return dialect_.*need; });
        style_.statement_weights.push_back(is_allowed ? form.weight * random_.one_of({0, 1, 1, 1, 3}) : 0);
    }
    ++style_.statement_weights.front();  // Something must be left to choose.
}

void Generator::add(Statement statement) const {
    function_->cost += scope_.repeats;
    scope_.block->statements.push_back(std::move(statement));
}

void Generator::add_statements(std::int64_t count) {
    constexpr int deepest = 4;
    const std::int64_t wanted = std::ssize(scope_.block->statements) + count;
    for (std::int64_t tries = 3 * count; tries > 0 && std::ssize(scope_.block->statements) < wanted; --tries) {
        const Form& form = forms()[random_.weighted(style_.statement_weights)];
        if (form.nests && (scope_.nesting >= deepest || statements_left_ <= 0)) continue;
        --statements_left_;
        (this->*form.add)();
    }
}

Block Generator::nested_statements() {
    return nested([&] { add_statements(statements_left_ > 0 ? random_.one_of({1, 1, 2, 3}) : 1); });
}

void Generator::add_assignment() {
    if (const Variable* target = find_writable(std::nullopt)) {
        add(evaluate(assign({element(*target), value_for(target->type, target->range)})));
    }
}

/// `x = x + y`, which keeps earlier work alive.
void Generator::add_update() {
    const Variable* target = find_writable(Type::integer);
    if (!target || (target->range != ordinary_ && random_.percent(70))) return;
    const Expression old = element(*target);
    if (!is_repeatable(old)) return;
    add(evaluate(assign({old, fit(operation(fit(old, ordinary_), style_.depth - 1), target->range)})));
}

void Generator::add_store() {
    const Variable* array = find_array();
    if (!array || !writable(*array)) return;
    const Expression target = element(*array);
    add(evaluate(assign({target, value_for(array->type, array->range)})));
    if (is_repeatable(target)) scope_.recent.push_back(fit(target, ordinary_));
}

/// Prints one word before and after something that may change it, under the same name or another.
void Generator::add_reload() {
    const Variable* array = find_array();
    if (!array || array->type != Type::integer || array->constant || function_->pure) return;
    const Expression word = element(*array, 1);
    if (!is_repeatable(word)) return;
    add(print(word));
    switch (random_.below(4)) {
        case 0: add(evaluate(assign({word, value_for(array->type, array->range)}))); break;
        case 1: add(evaluate(assign({element(*array, 1), value_for(array->type, array->range)}))); break;
        case 2: add_store(); break;
        default: add_call(); break;
    }
    add(print(word));
}

/// In a loop this makes the values of SSA form go round in a cycle.
void Generator::add_swap() {
    const Variable* first = find_writable(std::nullopt);
    const Variable* second = first ? find_writable(first->type) : nullptr;
    if (!second || first->range != second->range) return;
    const Operands pair{element(*first), element(*second)};
    if (!is_repeatable(pair.left) || !is_repeatable(pair.right)) return;
    const Expression spare = place(declare_local(first->type, first->range));
    add(evaluate(assign({spare, pair.left})));
    add(evaluate(assign(pair)));
    add(evaluate(assign({pair.right, spare})));
}

void Generator::add_print() {
    if (function_->pure) return;
    if (dialect_.strings && random_.percent(8)) return add(print(constant(Type::string, {})));
    const Type type = any_type();
    add(print(value(dialect_.prints(type) ? type : Type::integer, style_.depth)));
}

void Generator::add_read() {
    const Variable* target = find_writable(dialect_.read_statement || dialect_.library ? any_type() : Type::integer);
    if (!target || function_->pure || scope_.repeats > 4) return;
    if (target->type == Type::integer && target->range != ordinary_) return;
    const Expression read{.kind = Expression::Kind::read, .type = target->type};
    const bool as_operand = style_.effects > 0 && options_.overflow && !dialect_.read_statement;
    add(evaluate(assign({element(*target), as_operand ? arithmetic("-", {read, read}) : read})));
}

void Generator::add_call() {
    const std::optional<Expression> called = any_call(std::nullopt, true);
    if (!called) return;
    const Variable* target = called->type != Type::none && random_.percent(80) ? find_writable(called->type) : nullptr;
    const bool storable = target && target->range.holds(called->range) && target->extents.empty();
    add(evaluate(storable ? assign({place(*target), *called}) : *called));
}

void Generator::add_branch() {
    Expression test = condition(std::min(style_.depth, 2));
    if (dialect_.truth_values && test.type == dialect_.truth && is_repeatable(test)) scope_.recent.push_back(test);
    Block body = nested_statements();
    add(branch(std::move(test), std::move(body), random_.percent(45) ? nested_statements() : Block{}));
}

/// Several tests of one value, so that the outcome of one may decide the next.
void Generator::add_chain() {
    const Expression subject = leaf(Type::integer);
    const Expression pivot = random_.percent(70) ? constant(Type::integer, subject.range) : leaf(Type::integer);
    const auto test = [&] {
        const std::string_view symbol = random_.one_of({"<", "<=", ">", ">=", "==", "!="});
        Expression condition = compare(symbol, {subject, shifted(pivot, random_.one_of({0, 0, 1, -1}))});
        return branch(std::move(condition), nested_statements());
    };
    Statement first = test();
    Block& next = random_.percent(50) ? first.otherwise : first.body;
    next.statements.push_back(test());
    add(std::move(first));
    add(test());
}

/// A variable that is set on two paths and then tested, for jump threading.
void Generator::add_flag() {
    const Variable* flag = find_free_integer();
    if (!flag) return;
    const auto set = [&] {
        return nested([&] {
            add_statements(random_.between(0, 1));
            add(evaluate(
                assign({place(*flag), random_.percent(80) ? constant(Type::integer, {0, 2}) : bounded({0, 2})})));
        });
    };
    add({Statement::Kind::branch, condition(1), set(), set()});
    add_statements(random_.between(0, 1));
    Expression test = compare(random_.one_of({"==", "!=", ">"}), {place(*flag), literal(0)});
    add({Statement::Kind::branch, std::move(test), nested_statements(), nested_statements()});
}

/// `if (x >= 0) if (x < n) ...`, with the range of `x` a fact inside.
void Generator::add_guard() {
    const Variable* subject = find_free_integer();
    if (!subject) return;
    const Range range = span();
    const Expression x = place(*subject);
    Operands tests{
        random_.percent(50) ? compare(">=", {x, literal(range.low)}) : compare("<", {literal(range.low - 1), x}),
        random_.percent(50) ? compare("<=", {x, literal(range.high)}) : compare("<", {x, literal(range.high + 1)})};
    if (random_.percent(30)) std::swap(tests.left, tests.right);
    Block body = nested([&] {
        assume(*subject, range);
        add_statements(random_.between(1, 3));
    });
    if (dialect_.logic && random_.percent(60)) return add(branch(compare("&&", std::move(tests)), std::move(body)));
    add(branch(std::move(tests.left), block_of(branch(std::move(tests.right), std::move(body)))));
}

/// Forces a variable into a range, by way of its absolute value at times, which fails for the smallest integer.
void Generator::add_clamp() {
    const Variable* subject = find_free_integer();
    if (!subject) return;
    const Range range{0, std::max<std::int64_t>(span().high, 0)};
    const Expression x = place(*subject);
    const auto set_if = [&](std::string_view symbol, std::int64_t limit, const Expression& value) {
        add(branch(compare(symbol, {x, literal(limit)}), block_of(evaluate(assign({x, value})))));
    };
    set_if("<", 0, random_.percent(50) && !options_.by_the_book ? arithmetic("-", {literal(0), x}) : literal(0));
    set_if(">", range.high,
           random_.percent(50) && dialect_.division ? remainder(x, literal(range.high + 1)) : literal(range.high));
    add_in_block(nested([&] {
        assume(*subject, range);
        add_statements(random_.between(1, 3));
    }));
}

/// Without blocks it has declared nothing, so its statements can stand by themselves.
void Generator::add_in_block(Block block) {
    if (dialect_.blocks) return add({.kind = Statement::Kind::block, .body = std::move(block)});
    for (Statement& statement : block.statements) add(std::move(statement));
}

/// A division that must not be moved out of its guard.
void Generator::add_guarded_division() {
    const Variable* target = find_free_integer();
    const Expression by = leaf(Type::integer);
    if (!target || !is_repeatable(by)) return;
    const Expression dividend = leaf(Type::integer);
    if (!is_repeatable(dividend)) return;
    const Expression quotient = random_.percent(50) ? arithmetic("/", {dividend, by}) : remainder(dividend, by);
    add(branch(compare("!=", {by, literal(0)}), block_of(evaluate(assign({place(*target), quotient})))));
}

void Generator::add_block() {
    add_in_block(nested([&] {
        declare_locals(random_.between(1, 3));
        add_statements(random_.between(1, 4));
    }));
}

void Generator::add_early_return() {
    const bool in_main = function_->name == "main";
    if (in_main && random_.percent(85)) return;  // It would cut the run short.
    const bool exits = dialect_.exit && !function_->pure && (in_main || random_.percent(5));
    if (!exits && function_->result == Type::none && !dialect_.bare_return) return;
    Expression test = condition(1);
    add(branch(std::move(test), nested([&] {
                   if (exits) return add({.kind = Statement::Kind::exit});
                   if (function_->result == Type::none) return add_return(std::nullopt);
                   add_return(value_for(function_->result, function_->range));
               })));
}

void Generator::add_array_copy() {
    const Variable* target = find_array();
    if (!target || !writable(*target) || target->unchecked || target->storage == Variable::Storage::parameter) return;
    if (target->extents.size() > 1) {
        const auto row = [&] { return place(*target, {subscript(*target, 0, 1)}); };
        return add(evaluate(assign({row(), row()})));
    }
    const std::optional<Expression> source = array_for(*target);
    if (source && source->variable->storage != Variable::Storage::parameter &&
        source->variable->extents.back() == target->extents.back()) {
        add(evaluate(assign({place(*target), *source})));
    }
}

}  // namespace cminus::fuzz
