// Which written types make sense where, and how types and expressions are named in messages.

#include <algorithm>

#include "ir/ast/traverse.hpp"
#include "ir/typed/constant.hpp"
#include "passes/check/checker.hpp"
#include "support/text.hpp"

namespace cminus::front {

typed::TypeId Checker::type_of(ast::Atom atom) {
    constexpr TypeId types[] = {typed::void_type,      typed::integer_type, typed::boolean_type,
                                typed::character_type, typed::real_type,    typed::string_type};
    return types[static_cast<int>(atom)];
}

std::string Checker::name_of(ast::NameId name) const { return "'" + printable(tree_[name]) + "'"; }

/// In the language's own spelling.
std::string Checker::name_of(TypeId type) const {
    if (type == typed::boolean_type && !dialect_.has(Feature::booleans)) type = typed::integer_type;
    if (!dialect_.has(Feature::name_first)) return module_.types.text(type);
    std::string text;
    for (; is_array(type); type = module_.types.element(type)) {
        const Word length = module_.types.length(type);
        if (module_.types.is_unchecked(type)) text += 'c';
        text += length ? fmt::format("array [{}] ", length) : "array [] ";
    }
    if (type == typed::integer_type) return text + "integer";
    if (type == typed::real_type) return text + "double";
    return text + (type == typed::boolean_type ? "boolean" : module_.types.text(type));
}

std::string Checker::describe(ast::ExpressionId id) const {
    const auto* call = get_if<ast::Call>(&tree_[id].node);
    const auto* name = get_if<ast::Name>(&tree_[call ? call->callee : id].node);
    if (!name) return "this";
    return call ? "the result of " + name_of(name->name) : name_of(name->name);
}

/// An operation's own position is that of its operator.
Position Checker::start_of(ast::ExpressionId id) const {
    Position start = tree_[id].position;
    for (ast::ExpressionId first = id; first; id = first) {
        start = std::min(start, tree_[id].position);
        first = {};
        for_each_operand(tree_[id], [&](ast::ExpressionId operand) { first = first ? first : operand; });
    }
    return start;
}

std::vector<Note> Checker::declared_here(ast::SymbolId symbol) const {
    if (!symbol || !tree_[symbol].declaration) return {};
    return {{tree_[tree_[symbol].declaration].position, name_of(tree_[symbol].name) + " is declared here"}};
}

/// The type of a variable, a parameter or an element: the `holder`.
typed::TypeId Checker::data_type(ast::TypeId id, std::string_view holder, bool may_be_open) {
    const Position position = tree_[id].position;
    return match(
        tree_[id].node,
        [&](ast::Atom atom) -> TypeId {
            return atom == ast::Atom::nothing ? error(position, "{} cannot be void", holder) : type_of(atom);
        },
        [&](const ast::ArrayType& array) -> TypeId {
            if (!array.size && !may_be_open) return error(position, "this array needs a size");
            const std::optional<Word> length = array.size ? array_length(array.size) : 0;
            const TypeId element = data_type(array.element, "an array's element");
            return length && element ? module_.types.array_of(element, *length, array.unchecked) : TypeId{};
        },
        [&](const ast::InferredType&) -> TypeId { return error(position, "{} cannot be auto", holder); },
        [&](const ast::FunctionType&) -> TypeId { return error(position, "{} cannot be a function", holder); });
}

typed::TypeId Checker::result_type(ast::TypeId id) {
    const ast::Type& type = tree_[id];
    if (const ast::Atom* atom = get_if<ast::Atom>(&type.node)) return type_of(*atom);
    return error(type.position, "a function cannot return {}",
                 is<ast::ArrayType>(type.node) ? "an array" : "a function");
}

typed::TypeId Checker::parameter_type(const ast::Declaration& parameter) {
    Meaning& meaning = meanings_[parameter.symbol];
    meaning.type = data_type(parameter.type, "a parameter", true);
    if (is_array(meaning.type)) {
        meaning.written_length = module_.types.length(meaning.type);
        meaning.type = module_.types.with_length(meaning.type, 0);
    }
    return meaning.type;
}

std::optional<Word> Checker::array_length(ast::ExpressionId size) {
    const std::size_t expressions = module_.expressions.size();
    const std::string_view what = "an array's size";
    ExpressionId checked = value(size);
    if (checked && type_of(checked) != typed::integer_type)
        checked = error(start_of(size), "{} must be {}, not {}", what, name_of(typed::integer_type),
                        name_of(type_of(checked)));
    const std::optional<Word> length = constant(checked, start_of(size), what);
    module_.expressions.resize(expressions);
    if (!length || *length > 0) return length;
    error(start_of(size), "an array's size must be at least 1, not {}", *length);
    return std::nullopt;
}

std::optional<Word> Checker::constant(ExpressionId id, Position position, std::string_view what) {
    if (!id) return std::nullopt;
    if (!is_constant(module_, id)) {
        error(position, "{} must be a constant expression", what);
        return std::nullopt;
    }
    const std::optional<Word> value = constant_value(module_, id);
    if (!value) error(position, "{} divides by zero", what);
    return value;
}

}  // namespace cminus::front
