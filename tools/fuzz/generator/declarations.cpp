// Variables: their types, shapes, ranges and first values.
#include <utility>

#include "tools/fuzz/generator/generator.hpp"

namespace cminus::fuzz {

Type Generator::any_type() {
    return other_types_.empty() || random_.percent(72) ? Type::integer : random_.pick(other_types_);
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

void Generator::take_shape(Variable& variable, const Variable& like) {
    variable.type = like.type;
    variable.range = like.range;
    variable.extents = like.extents;
    variable.unchecked = like.unchecked;
}

void Generator::shape_as_array(Variable& variable) {
    if (const Variable* twin = random_.percent(30) ? find_array() : nullptr) return take_shape(variable, *twin);
    variable.extents = {random_.one_of({1, 2, 3, 4, 5, 6, 8, 8, 9, 10, 10, 12, 16, 20, largest_extent})};
    if (dialect_.nested_arrays && random_.percent(30)) {
        variable.extents = {random_.between(1, 4), random_.between(2, 6)};
        while (dialect_.partial_initialisers && scalars_after(variable, 0) <= 12 && random_.percent(45)) {
            variable.extents.push_back(random_.between(1, 3));
        }
    } else {
        variable.unchecked = dialect_.unchecked_arrays && random_.percent(25);
    }
}

/// Gives a small variable an initialiser, at times, where the language has them. It may then be a constant.
void Generator::initialise(Variable& variable) {
    spell_sizes(variable);
    const std::int64_t count = scalars_after(variable, 0);
    const bool is_partial = dialect_.partial_initialisers && count > 1;
    if (!dialect_.initialisers || (count > 12 && !is_partial) || random_.percent(50)) return;
    variable.constant = dialect_.constants && random_.percent(variable.extents.empty() ? 45 : 20);
    bool in_zeros = false;
    while (std::ssize(variable.initialiser) < count) {
        if (is_partial && random_.percent(25)) in_zeros = !in_zeros;
        variable.initialiser.push_back(in_zeros ? literal(0, variable.type) : first_value(variable));
    }
    if (variable.constant && variable.extents.empty() && variable.initialiser.front().range.known()) {
        variable.range = variable.initialiser.front().range;
    }
}

/// One that cannot fault. Declarations are printed at the top of their block, so only there may it name a variable.
Expression Generator::first_value(const Variable& variable) {
    const bool may_compute = dialect_.computed_initialisers && variable.storage == Variable::Storage::local &&
                             !variable.constant && scope_.block->statements.empty();
    const Variable* source = may_compute && random_.percent(40) ? find_readable(variable.type) : nullptr;
    if (source && source->extents.empty() && variable.range.holds(source->range)) return place(*source);
    Expression plain = constant(variable.type, variable.range);
    return plain.range.known() ? constant_expression(plain.value) : plain;
}

/// The number itself, or a sum with a constant or an element of a constant array.
Expression Generator::constant_expression(std::int64_t value) {
    const Variable* named = dialect_.constants ? find_readable(Type::integer) : nullptr;
    const bool is_in_scope = named && (named->storage == Variable::Storage::global || scope_.block->statements.empty());
    if (!is_in_scope || !named->constant) return literal(value);
    Expression term = place(*named);
    std::int64_t offset = 0;
    for (const std::int64_t extent : named->extents) {
        term.operands.push_back(literal(random_.between(0, extent - 1)));
        offset = offset * extent + term.operands.back().value;
    }
    term.range = named->initialiser[offset].range;
    if (!term.range.known()) return literal(value);
    const std::int64_t difference = value - term.range.low;
    Expression sum = shifted(std::move(term), difference);
    return sum.range.known() ? sum : literal(value);
}

void Generator::spell_sizes(Variable& variable) {
    if (!dialect_.constants) return;
    for (const std::int64_t extent : variable.extents) variable.sizes.push_back(constant_expression(extent));
}

/// A scalar that the caller sets, and that other statements do not use unless it is revealed.
const Variable& Generator::declare_local(Type type, Range range) {
    const Variable& variable = create(Variable::Storage::local, type, range);
    Block& home = dialect_.blocks && random_.percent(50) ? *scope_.block : function_->body;
    home.locals.push_back(&variable);
    return variable;
}

void Generator::declare_locals(std::int64_t count) {
    const bool may_hide = dialect_.shadowing && !model_.globals.empty() && scope_.block->statements.empty();
    std::vector<Variable*> declared;
    for (; count > 0; --count) {
        const Type type = any_type();
        Variable& variable = create(Variable::Storage::local, type, any_range());
        if (dialect_.local_arrays && random_.percent(15) && scope_.repeats < 20) shape_as_array(variable);
        if (may_hide && random_.percent(5)) hide(*random_.pick(model_.globals), variable);
        initialise(variable);
        declared.push_back(&variable);
        scope_.block->locals.push_back(&variable);
    }
    for (const Variable* variable : declared) {
        const bool may_stay = !variable->initialiser.empty() || (!options_.by_the_book && random_.percent(12));
        if (!variable->extents.empty()) {
            const bool is_set = !variable->initialiser.empty() || (dialect_.zeroed_arrays && may_stay);
            if (!is_set) add_sweep(*variable, true);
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
        if (dialect_.arrays && random_.percent(45)) shape_as_array(variable);
        initialise(variable);
        model_.globals.push_back(&variable);
        reveal(variable);
    }
}

/// Mostly like an array that exists, so that one array can be passed twice, or be used as a global as well.
void Generator::shape_as_parameter(Variable& parameter) {
    const Variable* like = random_.percent(85) ? find_array() : nullptr;
    if (!like) return shape_as_array(parameter);
    take_shape(parameter, *like);
    if (parameter.extents.size() > 1 && random_.percent(50)) parameter.extents.erase(parameter.extents.begin());
    if (random_.percent(30)) parameter.extents.front() = random_.between(1, parameter.extents.front());
}

}  // namespace cminus::fuzz
