// Variables: their types, shapes, ranges and first values.
#include <functional>
#include <numeric>

#include "tools/fuzz/generator/generator.hpp"

namespace cminus::fuzz {

Type Generator::any_type() {
    return dialect_.other_types.empty() || random_.percent(72) ? Type::integer : random_.pick(dialect_.other_types);
}

Range Generator::any_range() {
    if (random_.percent(76)) return ordinary_;
    return {random_.one_of({0, 0, 0, 0, -1, -4}), random_.one_of({1, 2, 3, 4, 7, 9, 15})};
}

Variable& Generator::create(Variable::Storage storage, Type type, Range range) {
    const std::size_t number = model_.variables.size();
    return model_.variables.emplace_back(Variable{name_for("gpv"[static_cast<int>(storage)], number), number, storage,
                                                  type, type == Type::integer ? range : Range{}});
}

void Generator::reveal(const Variable& variable) {
    scope_.variables.push_back(&variable);
    if (variable.extents.empty() && !variable.range.holds(ordinary_)) scope_.facts.push_back(place(variable));
}

void Generator::shape_as_array(Variable& variable) {
    const Variable* twin = random_.percent(30) ? find_array() : nullptr;
    if (twin) {
        variable.type = twin->type;
        variable.range = twin->range;
        variable.extents = twin->extents;
        return;
    }
    variable.extents = {random_.one_of({1, 2, 3, 4, 5, 6, 8, 8, 9, 10, 10, 12, 16, 20, 36})};
    if (dialect_.whole_arrays && random_.percent(30)) variable.extents = {random_.between(1, 4), random_.between(2, 6)};
}

/// Gives a small variable an initialiser, at times, where the language has them.
void Generator::initialise(Variable& variable) {
    const std::int64_t count =
        std::accumulate(variable.extents.begin(), variable.extents.end(), std::int64_t{1}, std::multiplies{});
    if (!dialect_.whole_arrays || count > 12 || random_.percent(50)) return;
    while (std::ssize(variable.initialiser) < count) {
        variable.initialiser.push_back(constant(variable.type, variable.range));
    }
}

/// A scalar that the caller sets, and that other statements do not use unless it is revealed.
const Variable& Generator::declare_local(Type type, Range range) {
    const Variable& variable = create(Variable::Storage::local, type, range);
    Block& home = dialect_.nested_declarations && random_.percent(50) ? *scope_.block : function_->body;
    home.locals.push_back(&variable);
    return variable;
}

void Generator::declare_locals(std::int64_t count) {
    const bool may_hide = !model_.globals.empty() && scope_.block->statements.empty();
    std::vector<Variable*> declared;
    for (; count > 0; --count) {
        const Type type = any_type();
        Variable& variable = create(Variable::Storage::local, type, any_range());
        if (random_.percent(15) && scope_.repeats < 20) shape_as_array(variable);
        if (may_hide && random_.percent(5)) hide(*random_.pick(model_.globals), variable);
        initialise(variable);
        declared.push_back(&variable);
        scope_.block->locals.push_back(&variable);
    }
    for (const Variable* variable : declared) {
        const bool may_stay = !variable->initialiser.empty() || (!options_.by_the_book && random_.percent(12));
        if (!variable->extents.empty()) {
            if (!dialect_.whole_arrays || !may_stay) add_sweep(*variable, true);
        } else if (!may_stay) {
            add(evaluate(assign({place(*variable), value_for(variable->type, variable->range)})));
        }
        reveal(*variable);
    }
}

/// Gives a local the name of a global, unless another local has it already.
void Generator::hide(const Variable& global, Variable& local) {
    if (std::erase(scope_.variables, &global) == 0) return;
    local.name = global.name;
    const auto stale = [&](const Expression& expression) { return mentions(expression, global); };
    std::erase_if(scope_.facts, stale);
    std::erase_if(scope_.recent, stale);
}

void Generator::declare_globals() {
    for (std::int64_t count = random_.between(0, 6); count > 0; --count) {
        const Type type = any_type();
        Variable& variable = create(Variable::Storage::global, type, any_range());
        if (random_.percent(45)) shape_as_array(variable);
        initialise(variable);
        model_.globals.push_back(&variable);
        reveal(variable);
    }
}

/// Mostly like an array that exists, so that one array can be passed twice, or be used as a global as well.
void Generator::shape_as_parameter(Variable& parameter) {
    const Variable* like = random_.percent(85) ? find_array() : nullptr;
    if (!like) return shape_as_array(parameter);
    parameter.type = like->type;
    parameter.range = like->range;
    parameter.extents = like->extents;
    if (parameter.extents.size() > 1 && random_.percent(50)) parameter.extents.erase(parameter.extents.begin());
    if (random_.percent(30)) parameter.extents.front() = random_.between(1, parameter.extents.front());
}

}  // namespace cminus::fuzz
