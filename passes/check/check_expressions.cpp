// The rules of names, literals and operators.

#include <algorithm>
#include <stdexcept>

#include "ir/typed/constant.hpp"
#include "passes/check/checker.hpp"

namespace cminus::front {
namespace {

// `ast::Operator` lists the arithmetic operators and then the comparisons, each in the order of `tac`.
constexpr tac::Arithmetic arithmetic_of(ast::Operator op) { return static_cast<tac::Arithmetic>(op); }
constexpr tac::Relation relation_of(ast::Operator op) {
    return static_cast<tac::Relation>(static_cast<int>(op) - static_cast<int>(ast::Operator::lt));
}
static_assert(arithmetic_of(ast::Operator::rem) == tac::Arithmetic::rem);
static_assert(relation_of(ast::Operator::ne) == tac::Relation::ne);

}  // namespace

typed::ExpressionId Checker::check(const ast::Literal& literal, Position position) {
    if (literal.atom != ast::Atom::string) return at(position).constant(type_of(literal.atom), literal.value);
    const std::string& text = tree_.strings[literal.value];
    const auto [entry, is_new] = string_addresses_.try_emplace(text, std::ssize(module_.strings));
    if (is_new) module_.strings.push_back(text);
    return at(position).constant(typed::string_type, entry->second);
}

typed::ExpressionId Checker::check(const ast::Name& name, Position position) {
    if (!name.symbol) return {};
    // Signatures are checked before anything has a meaning, and the only expressions in them are sizes.
    if (in_signatures_) return error(position, "an array's size must be a constant expression");
    if (is_function(tree_[name.symbol].kind)) {
        return error(position, "{} is a function, so it can only be called", name_of(name.name));
    }
    const typed::VariableId variable = meanings_[name.symbol].variable;
    if (variable == unfinished_) unfinished_ = {};
    return variable ? at(position).use(variable) : ExpressionId{};
}

typed::ExpressionId Checker::check(const ast::Subscript& subscript, Position position) {
    const ExpressionId array = expression(subscript.array);
    ExpressionId index = value(subscript.index);
    if (index && type_of(index) != typed::integer_type) {
        index = error(start_of(subscript.index), "a subscript must be {}, not {}", name_of(typed::integer_type),
                      name_of(type_of(index)));
    }
    if (array && !is_array(type_of(array))) {
        return error(position, "{} is {}, not an array", describe(subscript.array), name_of(type_of(array)));
    }
    if (tree_[subscript.array].parenthesised) dialect_.allow(Feature::parenthesised_targets, position);
    return array && index ? at(position).element(array, index) : ExpressionId{};
}

typed::ExpressionId Checker::check(const ast::Unary& unary, Position position) {
    const std::string_view text = text_of(unary.op);
    if (unary.op == ast::UnaryOperator::invert) {
        const ExpressionId operand = condition(unary.operand, text);
        return operand ? at(position).expression(typed::Not{operand}, typed::boolean_type) : operand;
    }
    if (unary.op == ast::UnaryOperator::negate) {
        const ExpressionId operand = number(unary.operand, text);
        if (!operand) return {};
        auto* literal = get_if<typed::Constant>(&module_.expressions[operand].node);
        if (!literal) return at(position).expression(typed::Negate{operand}, type_of(operand));
        literal->value = typed::negate(module_, type_of(operand), literal->value);
        return operand;
    }
    const int step = unary.op == ast::UnaryOperator::increment ? 1 : -1;
    const ExpressionId place = target(unary.operand, step > 0 ? "incremented" : "decremented");
    if (!place) return {};
    if (type_of(place) == typed::integer_type)
        return at(position).expression(typed::Increment{place, step}, type_of(place));
    return error(position, "the operand of '{}' must be {}, not {}", text, name_of(typed::integer_type),
                 name_of(type_of(place)));
}

typed::ExpressionId Checker::check(const ast::Binary& binary, Position position) {
    if (is_comparison(binary.op)) return comparison(binary, position);
    const typed::Power power{number(binary.left, "^"), number(binary.right, "^")};
    return power.base && power.exponent ? at(position).expression(power, typed::integer_type) : ExpressionId{};
}

typed::ExpressionId Checker::check(const ast::Chain& chain, Position position) {
    return is_logical(chain.links.front().op) ? logical(chain, position) : arithmetic(chain, position);
}

typed::ExpressionId Checker::check(const ast::Assign& assign, Position position) {
    ExpressionId place = target(assign.target, "assigned to");
    if (is_array(type_of(place))) {
        place =
            dialect_.has(Feature::array_values) ? whole_array(place, assign.target) : as_scalar(place, assign.target);
    }
    const ExpressionId source = converted(assign.value, type_of(place), "the assigned value");
    return source ? at(position).assignment(place, source) : source;
}

typed::ExpressionId Checker::check(const ast::List&, Position) {
    throw std::logic_error("a list lies outside an initialiser");
}

typed::ExpressionId Checker::number(ast::ExpressionId id, std::string_view operator_text) {
    const ExpressionId checked = value(id);
    if (!checked || is_number(type_of(checked))) return checked;
    return error(start_of(id), "an operand of '{}' must be a number, not {}", operator_text, name_of(type_of(checked)));
}

/// The integers before the first real make a chain of their own, whose result is converted.
typed::ExpressionId Checker::arithmetic(const ast::Chain& chain, Position position) {
    typed::Arithmetic result{number(chain.first, text_of(chain.links.front().op))};
    result.links.reserve(chain.links.size());
    TypeId type = type_of(result.first);
    for (const ast::Chain::Link& link : chain.links) {
        const ExpressionId operand = number(link.operand, text_of(link.op));
        if (!operand) type = {};
        if (!type) continue;
        if (type == typed::integer_type && type_of(operand) == typed::real_type) {
            const ExpressionId start =
                result.links.empty() ? result.first : at(position).expression(std::move(result), type);
            type = typed::real_type;
            result = {coerced(start, type)};
        }
        result.links.push_back({arithmetic_of(link.op), coerced(operand, type), link.position});
    }
    return type ? at(position).expression(std::move(result), type) : ExpressionId{};
}

typed::ExpressionId Checker::logical(const ast::Chain& chain, Position position) {
    const ast::Operator op = chain.links.front().op;
    typed::Logical result{op == ast::Operator::either, {condition(chain.first, text_of(op))}};
    for (const ast::Chain::Link& link : chain.links) result.operands.push_back(condition(link.operand, text_of(op)));
    if (std::ranges::count(result.operands, ExpressionId{}) > 0) return {};
    return at(position).expression(std::move(result), typed::boolean_type);
}

typed::ExpressionId Checker::comparison(const ast::Binary& binary, Position position) {
    ExpressionId left = value(binary.left);
    ExpressionId right = value(binary.right);
    if (!left || !right) return {};
    const TypeId type = type_of(left);
    if (type != type_of(right)) {
        if (!is_number(type) || !is_number(type_of(right))) {
            return error(position, "{} cannot be compared with {}", name_of(type), name_of(type_of(right)));
        }
        left = coerced(left, typed::real_type);
        right = coerced(right, typed::real_type);
    }
    const bool ordered =
        is_number(type) || (type == typed::character_type && dialect_.has(Feature::ordered_characters));
    if (!ordered && binary.op != ast::Operator::eq && binary.op != ast::Operator::ne) {
        return error(position, "{} values have no order, so '{}' cannot compare them", name_of(type),
                     text_of(binary.op));
    }
    return at(position).compare(relation_of(binary.op), left, right);
}

}  // namespace cminus::front
