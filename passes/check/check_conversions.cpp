// What each context asks of an expression, and the conversions that it adds.
//
// A comparison is a boolean in every language. In one that has no such type it becomes an integer where it is used as
// a value, and an integer becomes a boolean, by a comparison with zero, where it is used as a condition.

#include "passes/check/checker.hpp"

namespace cminus::front {

/// Of any type, void and arrays included.
typed::ExpressionId Checker::expression(ast::ExpressionId id) {
    const ast::Expression& expression = tree_[id];
    return visit([&](const auto& node) { return check(node, expression.position); }, expression.node);
}

typed::ExpressionId Checker::value(ast::ExpressionId id) { return as_scalar(expression(id), id); }

typed::ExpressionId Checker::as_scalar(ExpressionId checked, ast::ExpressionId id) {
    const TypeId type = type_of(checked);
    if (type == typed::void_type) return error(start_of(id), "{} is void, so it cannot be used", describe(id));
    if (is_array(type)) return error(start_of(id), "{} is an array, so it needs a subscript here", describe(id));
    if (type != typed::boolean_type || dialect_.has(Feature::booleans)) return checked;
    if (!dialect_.allow(Feature::test_values, tree_[id].position)) return {};
    return at(tree_[id].position).expression(typed::Convert{checked}, typed::integer_type);
}

/// As if assigned to a variable of the wanted type, which may be none.
typed::ExpressionId Checker::converted(ast::ExpressionId id, TypeId wanted, std::string_view what) {
    ExpressionId checked = expression(id);
    if (!wanted) return {};
    checked = is_array(wanted) ? whole_array(checked, id) : as_scalar(checked, id);
    const TypeId type = type_of(checked);
    if (!type || type == wanted) return checked;
    if (converts(type, wanted)) return coerced(checked, wanted);
    return error(start_of(id), "{} must be {}, not {}", what, name_of(wanted), name_of(type));
}

bool Checker::converts(TypeId from, TypeId to) const {
    return is_number(from) && is_number(to) && dialect_.has(Feature::number_conversions);
}

/// From one kind of number to the same or the other.
typed::ExpressionId Checker::coerced(ExpressionId id, TypeId wanted) {
    return type_of(id) == wanted ? id : at(module_[id].position).expression(typed::Convert{id}, wanted);
}

/// Of a statement, or else the operand of a logical operator.
typed::ExpressionId Checker::condition(ast::ExpressionId id, std::string_view operator_text) {
    ExpressionId checked = expression(id);
    if (type_of(checked) == typed::boolean_type) return checked;
    checked = as_scalar(checked, id);
    if (!checked) return {};
    typed::Builder build = at(tree_[id].position);
    if (type_of(checked) == typed::real_type && dialect_.has(Feature::real_conditions))
        return build.compare(tac::Relation::ne, checked, build.constant(typed::real_type, 0));
    if (type_of(checked) == typed::real_type && operator_text.empty() && dialect_.has(Feature::integer_conditions)) {
        dialect_.diagnostics().warning(start_of(id),
                                       "this float condition is truncated to int, so 0.5 counts as false, unlike with "
                                       "--lang=cminusf or --lang=sysy");
        checked = coerced(checked, typed::integer_type);
    }
    if (type_of(checked) == typed::integer_type && dialect_.has(Feature::integer_conditions))
        return build.compare(tac::Relation::ne, checked, build.integer(0));
    if (!dialect_.has(Feature::test_values)) return error(start_of(id), "a test must be a comparison");
    return error(start_of(id), "{} must be {}, not {}",
                 operator_text.empty() ? "a condition" : fmt::format("an operand of '{}'", operator_text),
                 name_of(typed::boolean_type), name_of(type_of(checked)));
}

/// A variable or an element, to be written to.
typed::ExpressionId Checker::target(ast::ExpressionId id, std::string_view action) {
    const ast::Expression& written = tree_[id];
    const ExpressionId checked = expression(id);
    if (!checked) return {};
    if (!is<ast::Name>(written.node) && !is<ast::Subscript>(written.node)) {
        return error(start_of(id), "only a variable or an element can be {}", action);
    }
    if (const ast::SymbolId constant = constant_behind(id)) {
        dialect_.error(start_of(id),
                       fmt::format("{} is a constant, so it cannot be {}", name_of(tree_[constant].name), action),
                       declared_here(constant));
        return {};
    }
    if (written.parenthesised) dialect_.allow(Feature::parenthesised_targets, start_of(id));
    return checked;
}

/// One side of a copy, which needs a length. A parameter has the one that was written in its type.
typed::ExpressionId Checker::whole_array(ExpressionId checked, ast::ExpressionId id) {
    const TypeId type = type_of(checked);
    if (!module_.types.is_open_array(type)) return checked;
    const Word length = meanings_[get<ast::Name>(tree_[id].node).symbol].written_length;
    if (length == 0)
        return error(start_of(id), "the size of {} is unknown, so it cannot take part in a copy", describe(id));
    typed::Builder build = at(tree_[id].position);
    return build.expression(typed::Prefix{checked, build.integer(length - 1)}, module_.types.with_length(type, length));
}

}  // namespace cminus::front
