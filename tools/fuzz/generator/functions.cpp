// Functions, plain and recursive, and a `main` that reads the input, calls them all and prints what became of things.
#include <algorithm>
#include <utility>

#include "tools/fuzz/generator/generator.hpp"

namespace cminus::fuzz {

Function& Generator::declare_function(std::optional<std::int64_t> fuel) {
    Function& function = model_.functions.emplace_back();
    function.name = name_for('f', model_.functions.size() - 1);
    function.result = random_.percent(25) ? Type::none : any_type();
    if (function.result == Type::integer) function.range = fuel ? ordinary_ : any_range();
    function.pure = function.result != Type::none && random_.percent(40);
    if (fuel) function.parameters.push_back(&create(Variable::Storage::parameter, Type::integer, {-1, *fuel}));
    for (int count = random_.one_of({0, 1, 1, 2, 2, 2, 3, 3, 4, 8}); count > 0; --count) {
        const Type type = any_type();
        Variable& parameter = create(Variable::Storage::parameter, type, any_range());
        if (dialect_.array_parameters && random_.percent(30)) shape_as_parameter(parameter);
        function.parameters.push_back(&parameter);
    }
    return function;
}

void Generator::enter(Function& function) {
    function_ = &function;
    scope_ = {.block = &function.body};
    for (const Variable* global : model_.globals) reveal(*global);
    for (const Variable* parameter : function.parameters) reveal(*parameter);
    statements_left_ = random_.one_of({0, 2, 4, 6, 10, 16});
}

void Generator::define_function() {
    Function& function = declare_function(std::nullopt);
    enter(function);
    if (statements_left_ > 0) declare_locals(random_.one_of({0, 1, 2, 2, 3, 4, 9}));
    add_statements((statements_left_ + 1) / 2);
    if (function.result != Type::none) add_return(digest());
    finished_.push_back(&function);
    uncalled_.push_back(&function);
}

void Generator::define_recursive_group() {
    struct Tree {
        std::int64_t depth, branches, calls;
    };
    const Tree tree = random_.one_of<Tree>({{12, 1, 12}, {6, 1, 6}, {4, 2, 30}, {3, 3, 40}});
    std::vector<Function*> group{&declare_function(tree.depth)};
    if (dialect_.mutual_recursion && random_.percent(30)) {
        group.push_back(&declare_function(tree.depth));
        group.back()->pure = group.front()->pure;
        group.back()->forward = true;
    }
    std::int64_t cost = 0;
    for (Function* function : group) {
        enter(*function);
        scope_.repeats = tree.calls;
        define_recursive({{group.begin(), group.end()}, tree.branches * tree.calls});
        cost += function->cost;
    }
    for (Function* function : group) {
        function->cost = cost;
        finished_.push_back(function);
    }
    uncalled_.push_back(group.front());
}

void Generator::define_recursive(const Recursion& recursion) {
    const Variable& fuel = *function_->parameters.front();
    scope_.frozen.push_back(&fuel);
    statements_left_ /= 2;
    declare_locals(random_.one_of({0, 0, 1, 2, 4}));
    const Block base = nested([&] {
        add_statements(random_.between(0, 1));
        if (function_->result != Type::none) add_return(value_for(function_->result, function_->range));
    });
    Block step = nested([&] {
        assume(fuel, {1, fuel.range.high});
        recursion_ = recursion;
        if (random_.percent(50)) recursion_.repeats_left -= scope_.repeats;  // Saves a call for the end.
        const std::int64_t saved = recursion.repeats_left - recursion_.repeats_left;
        add_statements(statements_left_ / 2);
        recursion_.repeats_left += saved;
        add_recursive_return();
        recursion_ = {};
    });
    if (random_.percent(50)) return add(branch(compare(">", {place(fuel), literal(0)}), std::move(step), base));
    add(branch(compare("<=", {place(fuel), literal(0)}), base, std::move(step)));
}

/// A tail call, a call that an accumulator would make one, or two calls as in Fibonacci's function.
void Generator::add_recursive_return() {
    const Type type = function_->result;
    std::optional<Expression> result = call(*random_.pick(recursion_.group));
    if (result && (result->type != type || type == Type::none)) {
        add(evaluate(*std::exchange(result, std::nullopt)));
        if (random_.percent(40)) add_statements(1);
    }
    if (type == Type::none) return;
    if (!result) return add_return(digest());
    const bool order_matters = options_.by_the_book && !function_->pure;
    if ((type == Type::integer || type == Type::real) && !order_matters && random_.percent(65)) {
        const std::optional<Expression> second = call(*function_);
        Operands operands{*result, second ? *second : value(type, 1)};
        if (random_.percent(50)) std::swap(operands.left, operands.right);
        result = fit(arithmetic(random_.one_of({"+", "+", "+", "*", "-"}), std::move(operands)), function_->range);
    }
    add_return(std::move(result));
}

void Generator::define_main() {
    Function& main = model_.functions.emplace_back(Function{.name = "main", .range = {0, 100}});
    if (dialect_.exit_status && (dialect_.integer_main || random_.percent(50))) main.result = Type::integer;
    enter(main);
    statements_left_ = random_.one_of({3, 6, 10, 16, 24});
    add_first_reads();
    if (dialect_.local_arrays && !options_.by_the_book && random_.percent(8)) add_large_array();
    if (options_.by_the_book && !dialect_.zeroed_globals) add_first_values_of_globals();
    declare_locals(random_.one_of({1, 2, 3, 4, 9}));
    for (const Variable* global : std::vector(scope_.variables)) {
        const bool is_array = global->storage == Variable::Storage::global && !global->extents.empty();
        if (is_array && !global->constant && random_.percent(60)) add_sweep(*global, true);
    }
    add_statements(statements_left_ / 3);
    while (!uncalled_.empty()) add_call_from_main(*uncalled_.back());
    add_statements(statements_left_ / 2);
    for (const Variable* variable : std::vector(scope_.variables)) {
        if (random_.percent(85)) add_dump(*variable);
    }
    if (main.result != Type::none) add_return(bounded(main.range));
}

/// Values whose range we know, since we supply them, and the compiler does not.
void Generator::add_first_reads() {
    const Expression read{.kind = Expression::Kind::read};
    for (std::int64_t count = random_.between(1, 3); count > 0; --count) {
        reveal(declare_local(Type::integer, random_.percent(50) ? span() : ordinary_));
    }
    for (const Variable* variable : scope_.variables) {
        if (variable->constant) continue;
        const bool reads_array = dialect_.library && dialect_.input && !variable->extents.empty();
        if (reads_array && random_.percent(30)) add_array_read(*variable);
        if (variable->type != Type::integer || !variable->extents.empty()) continue;
        if (variable->storage == Variable::Storage::global && random_.percent(40)) continue;
        add(evaluate(assign({place(*variable), dialect_.input ? read : constant(Type::integer, variable->range)})));
        input_ranges_.push_back(variable->range);
    }
}

/// Where the course's definition does not say that they start at zero. Until all are set, no value may depend on one.
void Generator::add_first_values_of_globals() {
    const std::vector<Statement> reads = function_->body.statements;
    for (const Variable* global : model_.globals) {
        const auto set = [&](std::vector<Expression> subscripts) {
            add(evaluate(assign({place(*global, std::move(subscripts)), constant(global->type, global->range)})));
        };
        if (!global->extents.empty()) {
            add_for_each_index(*global, 0, [&](Expression index) { set({std::move(index)}); });
        } else if (std::ranges::none_of(reads, [&](const Statement& read) { return mentions(*read.value, *global); })) {
            set({});
        }
    }
}

/// Makes any array that the callee needs and `main` lacks.
void Generator::add_call_from_main(const Function& callee) {
    std::erase(uncalled_, &callee);
    for (const Variable* parameter : callee.parameters) {
        if (parameter->extents.empty() || array_for(*parameter)) continue;
        if (!dialect_.local_arrays) return;
        Variable& array = create(Variable::Storage::local, parameter->type, parameter->range);
        take_shape(array, *parameter);
        function_->body.locals.push_back(&array);
        add_sweep(array, true);
        reveal(array);
    }
    for (int count = random_.one_of({1, 1, 2}); count > 0; --count) {
        const std::optional<Expression> called = call(callee);
        if (!called) return;
        called->type == Type::none ? add(evaluate(*called)) : add_shown(*called);
    }
}

void Generator::add_return(std::optional<Expression> value) const {
    add({.kind = Statement::Kind::leave, .value = std::move(value)});
}

/// A result that depends on most of the function's scalars, which keeps them all alive at once.
Expression Generator::digest() {
    Expression result = value_for(function_->result, function_->range);
    if (result.kind == Expression::Kind::convert || function_->range != ordinary_) return result;
    if (result.type != Type::integer && result.type != Type::real) return result;
    for (const Variable* variable : scope_.variables) {
        if (variable->type != result.type || !variable->extents.empty()) continue;
        if (variable->storage == Variable::Storage::global || random_.percent(25)) continue;
        result = fit(arithmetic(random_.one_of({"+", "+", "-"}), {std::move(result), place(*variable)}), ordinary_);
    }
    return result;
}

/// A boolean that the language cannot print shows by what it decides.
void Generator::add_shown(Expression value) {
    if (dialect_.prints(value.type)) return add(print(std::move(value)));
    if (dialect_.branches) add(branch(std::move(value), block_of(print(literal(1)))));
}

void Generator::add_dump(const Variable& variable) {
    variable.extents.empty() ? add_shown(place(variable)) : add_sweep(variable, false);
}

}  // namespace cminus::fuzz
