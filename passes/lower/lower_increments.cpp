// Removes `++` and `--`. The step is taken off again where the old value is wanted, and a subscript is found only once.
//
//     x++;                 =>      x = x + 1;
//     y = a[f()]--;        =>      y = (a[t = f()] = a[t] - 1) + 1;
#include "ir/typed/rebuild.hpp"
#include "ir/typed/traverse.hpp"
#include "passes/pass.hpp"

namespace cminus {
namespace typed {
namespace {

/// Makes `place` keep each of its subscripts in a temporary, and gives a second place that names the same word by
/// those.
ExpressionId same_place_again(Builder<Core> build, ExpressionId place) {
    Core& module = build.module;
    if (const VariableId variable = module.variable_of(place)) return build.use(variable);

    const auto [array, index] = get<Element>(module[place].node);
    const ExpressionId same_array = same_place_again(build, array);
    if (const auto* constant = get_if<Constant>(&module[index].node))
        return build.element(same_array, build.integer(constant->value));

    const VariableId temporary = build.variable("t", integer_type, Storage::temporary);
    const ExpressionId keep_index = build.expression(Assign{build.use(temporary), index}, integer_type);
    module.expressions[place].node = Element{array, keep_index};
    return build.element(same_array, build.use(temporary));
}

Arithmetic lower_increment(const Increment& increment, Builder<Core> build) {
    using enum tac::Arithmetic;
    const ExpressionId old_value = same_place_again(build, increment.target);
    const ExpressionId new_value = build.arithmetic(increment.step > 0 ? add : sub, old_value, build.integer(1));
    const ExpressionId assignment = build.expression(Assign{increment.target, new_value}, integer_type);
    return {assignment, {{increment.step > 0 ? sub : add, build.integer(1), build.position}}};
}

std::vector<StatementId> find_increments_as_statements(const WithEntry& module) {
    std::vector<StatementId> found;
    for (const StatementId id : module.statements.ids()) {
        const auto* evaluate = get_if<Evaluate>(&module[id].node);
        if (evaluate && is<Increment>(module[evaluate->expression].node)) found.push_back(id);
    }
    return found;
}

/// Lists the new temporaries among the locals of their functions.
struct TemporaryFinder {
    const Core& module;
    std::vector<VariableId>& locals;

    void operator()(StatementId id) const { for_each_part(module[id], *this); }

    void operator()(ExpressionId id) const {
        const auto* assign = get_if<Assign>(&module[id].node);
        const VariableId assigned = assign ? module.variable_of(assign->target) : VariableId{};
        if (assigned && module[assigned].storage == Storage::temporary) locals.push_back(assigned);
        for_each_operand(module[id], *this);
    }
};

}  // namespace
}  // namespace typed

typed::Core lower_increments(typed::WithEntry source, Context& /*context*/) {
    using namespace typed;
    const std::vector<StatementId> unwanted_values = find_increments_as_statements(source);
    const std::size_t variables_before = source.variables.size();
    Core module = rebuild<Core>(std::move(source), lower_increment);

    for (const StatementId id : unwanted_values) {
        ExpressionId& evaluated = get<Evaluate>(module.statements[id].node).expression;
        evaluated = get<Arithmetic>(module[evaluated].node).first;
    }
    if (module.variables.size() > variables_before) {
        for (Function& function : module.functions) TemporaryFinder{module, function.locals}(function.body);
    }
    return module;
}

}  // namespace cminus
