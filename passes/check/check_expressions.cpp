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
    if (dialect_.rules().provides("putf")) return error(position, "a string can only be the format of 'putf'");
    return at(position).constant(typed::string_type, address_of(tree_.strings[literal.value]));
}

/// Equal strings share one address.
Word Checker::address_of(const std::string& text) {
    const auto [entry, is_new] = string_addresses_.try_emplace(text, std::ssize(module_.strings));
    if (is_new) module_.strings.push_back(text);
    return entry->second;
}

typed::ExpressionId Checker::check(const ast::Name& name, Position position) {
    if (!name.symbol) return {};
    const ast::Symbol& symbol = tree_[name.symbol];
    const bool is_constant = symbol.declaration && tree_[symbol.declaration].constant;
    // The only expressions in a signature are sizes, and its parameters have no variables yet.
    if (in_signature_ && !is_constant) return error(position, "an array's size must be a constant expression");
    if (is_function(symbol.kind))
        return error(position, "{} is a function, so it can only be called", name_of(name.name));

    const Meaning& meaning = meanings_[name.symbol];
    if (meaning.pending) return error(position, "{} cannot be used in its own initialiser", name_of(name.name));
    if (is_constant && is_scalar(meaning.type)) return at(position).constant(meaning.type, meaning.values.at({}));
    if (meaning.variable == unfinished_) unfinished_ = {};
    return meaning.variable ? at(position).use(meaning.variable) : ExpressionId{};
}

typed::ExpressionId Checker::check(const ast::Subscript& subscript, Position position) {
    const ExpressionId array = expression(subscript.array);
    ExpressionId index = value(subscript.index);
    if (type_of(index) == typed::real_type && dialect_.has(Feature::real_subscripts))
        index = coerced(index, typed::integer_type);
    if (index && type_of(index) != typed::integer_type) {
        index = error(start_of(subscript.index), "a subscript must be {}, not {}", name_of(typed::integer_type),
                      name_of(type_of(index)));
    }
    if (array && !is_array(type_of(array))) {
        return error(position, "{} is {}, not an array", describe(subscript.array), name_of(type_of(array)));
    }
    if (tree_[subscript.array].parenthesised) dialect_.allow(Feature::parenthesised_targets, position);
    return array && index ? constant_element(at(position).element(array, index), subscript.array) : ExpressionId{};
}

typed::ExpressionId Checker::check(const ast::Unary& unary, Position position) {
    const std::string_view text = text_of(unary.op);
    if (unary.op == ast::UnaryOperator::plus) return number(unary.operand, text);
    if (unary.op == ast::UnaryOperator::length) return length(unary.operand, position);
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
    const auto operand = [&](ast::ExpressionId id) { return integer(number(id, "^"), start_of(id), "^"); };
    const typed::Power power{operand(binary.left), operand(binary.right)};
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

typed::ExpressionId Checker::check(const ast::Conditional& choice, Position position) {
    const ExpressionId test = condition(choice.condition);
    const ExpressionId if_true = value(choice.if_true);
    const ExpressionId if_false = converted(choice.if_false, type_of(if_true), "like the value before the ':', this");
    if (!test || !if_false) return {};
    return at(position).expression(typed::Choice{{{test, if_true}}, if_false}, type_of(if_true));
}

typed::ExpressionId Checker::check(const ast::List&, Position) {
    throw std::logic_error("a list lies outside an initialiser");
}

typed::ExpressionId Checker::number(ast::ExpressionId id, std::string_view operator_text) {
    const ExpressionId checked = value(id);
    if (!checked || is_number(type_of(checked))) return checked;
    return error(start_of(id), "an operand of '{}' must be a number, not {}", operator_text, name_of(type_of(checked)));
}

/// For the operators that take no other kind of number.
typed::ExpressionId Checker::integer(ExpressionId checked, Position position, std::string_view operator_text) {
    if (type_of(checked) != typed::real_type) return checked;
    return error(position, "an operand of '{}' must be {}, not {}", operator_text, name_of(typed::integer_type),
                 name_of(typed::real_type));
}

typed::ExpressionId Checker::length(ast::ExpressionId array, Position position) {
    const ExpressionId checked = expression(array);
    const TypeId type = type_of(checked);
    if (!type) return {};
    if (!is_array(type) || module_.types.is_unchecked(type))
        return error(start_of(array), "{} is {}, so it has no length", describe(array), name_of(type));
    return at(position).expression(typed::Length{checked}, typed::integer_type);
}

/// Whether the link's operator takes numbers of these two types. If not, says so.
bool Checker::combines(TypeId left, const ast::Chain::Link& link, TypeId right) {
    if (link.op == ast::Operator::rem && (left == typed::real_type || right == typed::real_type)) {
        error(link.position, "an operand of '%' must be {}, not {}", name_of(typed::integer_type),
              name_of(typed::real_type));
        return false;
    }
    if (left == right || converts(left, right)) return true;
    error(link.position, "'{}' cannot mix {} with {}", text_of(link.op), name_of(left), name_of(right));
    return false;
}

/// The integers before the first real make a chain of their own, whose result is converted.
typed::ExpressionId Checker::arithmetic(const ast::Chain& chain, Position position) {
    typed::Arithmetic result{number(chain.first, text_of(chain.links.front().op))};
    result.links.reserve(chain.links.size());
    TypeId type = type_of(result.first);
    for (const ast::Chain::Link& link : chain.links) {
        const ExpressionId operand = number(link.operand, text_of(link.op));
        if (!operand || (type && !combines(type, link, type_of(operand)))) type = {};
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
        if (!converts(type, type_of(right))) {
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
