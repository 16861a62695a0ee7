// Removes `++` and `--`. The step is taken off again where the old value is wanted, and a subscript is found only once.
//
//     x++;                 =>      x = x + 1;
//     y = a[f()]--;        =>      y = (a[t = f()] = a[t] - 1) + 1;
#include "ir/typed/rebuild.hpp"
#include "passes/edit/temporaries.hpp"
#include "passes/pass.hpp"

namespace cminus {
namespace typed {
namespace {

/// A constant or an array's name may simply be written twice. Anything else is kept in a temporary.
Kept evaluate_once(Builder<Core> build, ExpressionId id) {
    const Core::Expression& expression = build.module[id];
    if (const auto* constant = get_if<Constant>(&expression.node)) return {id, build.integer(constant->value)};
    const VariableId variable = build.module.variable_of(id);
    if (variable && is_array(expression.type)) return {id, build.use(variable)};
    return keep(build, id);
}

/// Gives a second place that names the same word as `place`, without evaluating anything again.
ExpressionId same_place_again(Builder<Core> build, ExpressionId place) {
    if (const VariableId variable = build.module.variable_of(place)) return build.use(variable);
    const Element element = get<Element>(build.module[place].node);
    const Kept array = evaluate_once(build, element.array);
    const Kept index = evaluate_once(build, element.index);
    build.module.expressions[place].node = Element{array.first, index.first};
    return build.element(array.again, index.again);
}

Arithmetic lower_increment(const Increment& increment, Builder<Core> build) {
    using enum tac::Arithmetic;
    const ExpressionId old_value = same_place_again(build, increment.target);
    const ExpressionId new_value = build.arithmetic(increment.step > 0 ? add : sub, old_value, build.integer(1));
    const ExpressionId assignment = build.expression(Assign{increment.target, new_value}, integer_type);
    return {assignment, {{increment.step > 0 ? sub : add, build.integer(1), build.position}}};
}

std::vector<StatementId> find_increments_as_statements(const WithoutCopies& module) {
    std::vector<StatementId> found;
    for (const StatementId id : module.statements.ids()) {
        const auto* evaluate = get_if<Evaluate>(&module[id].node);
        if (evaluate && is<Increment>(module[evaluate->expression].node)) found.push_back(id);
    }
    return found;
}

}  // namespace
}  // namespace typed

typed::Core lower_increments(typed::WithoutCopies source, Context& /*context*/) {
    using namespace typed;
    const std::vector<StatementId> unwanted_values = find_increments_as_statements(source);
    const std::size_t variables_before = source.variables.size();
    Core module = rebuild<Core>(std::move(source), lower_increment);

    for (const StatementId id : unwanted_values) {
        ExpressionId& evaluated = get<Evaluate>(module.statements[id].node).expression;
        evaluated = get<Arithmetic>(module[evaluated].node).first;
    }
    list_temporaries(module, variables_before);
    return module;
}

}  // namespace cminus
