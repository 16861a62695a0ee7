// The declarations of variables and constants.
//
// A constant's value takes its place wherever it is named, so only one that is an array is a variable too.

#include <algorithm>
#include <iterator>

#include "ir/typed/constant.hpp"
#include "passes/check/checker.hpp"

namespace cminus::front {
namespace {

/// Of a scalar within an array, in words.
Word offset_of(const std::vector<Word>& path, typed::TypeId type, const typed::Types& types) {
    Word offset = 0;
    for (const Word index : path) {
        type = types.element(type);
        offset += index * types.words(type);
    }
    return offset;
}

}  // namespace

typed::VariableId Checker::variable(const ast::Declaration& declaration, TypeId type, typed::Storage storage) {
    if (!type) return {};
    const std::uint32_t last_line = storage == typed::Storage::global ? 0 : scope_end_;
    Meaning& meaning = meanings_[declaration.symbol];
    meaning.type = type;
    meaning.variable = module_.variables.add({tree_[declaration.name], type, storage, declaration.position, last_line});
    module_.variables[meaning.variable].constant = declaration.constant;
    return meaning.variable;
}

/// None if it is wrong, or if the declaration needs no variable.
typed::TypeId Checker::variable_type(const ast::Declaration& declaration) {
    Meaning& meaning = meanings_[declaration.symbol];
    meaning = {};
    if (is<ast::InferredType>(tree_[declaration.type].node)) {
        if (!declaration.initialiser)
            return error(declaration.position, "{} needs an initialiser to take its type from",
                         name_of(declaration.name));
        meaning.pending = true;
        const TypeId inferred = initialiser_type(declaration.initialiser);
        meaning.pending = false;
        return inferred;
    }
    const TypeId type = data_type(declaration.type, "a variable");
    if (!type || !declaration.constant) return type;
    constant_declaration(declaration, type);
    return is_array(type) ? meaning.type : TypeId{};
}

void Checker::constant_declaration(const ast::Declaration& declaration, TypeId type) {
    if (!declaration.initialiser) {
        error(declaration.position, "the constant {} needs a value", name_of(declaration.name));
        return;
    }
    Meaning& meaning = meanings_[declaration.symbol];
    meaning.pending = true;
    meaning.values = constant_initialiser(declaration.initialiser, type, "the value of a constant");
    meaning.pending = false;
    if (is_array(type) || !meaning.values.empty()) meaning.type = type;
}

/// The value of a scalar `element` if it is part of a constant and its subscripts are constants; otherwise itself.
typed::ExpressionId Checker::constant_element(ExpressionId element, ast::ExpressionId array) {
    const ast::SymbolId symbol = constant_behind(array);
    if (!symbol || !is_scalar(type_of(element))) return element;
    Path path;
    for (ExpressionId id = element; const auto* step = get_if<typed::Element>(&module_[id].node); id = step->array) {
        const std::optional<Word> index =
            is_constant(module_, step->index) ? constant_value(module_, step->index) : std::nullopt;
        if (!index || *index < 0 || *index >= module_.types.length(type_of(step->array))) return element;
        path.push_back(*index);
    }
    std::ranges::reverse(path);
    const std::map<Path, Word>& values = meanings_[symbol].values;
    return at(module_[element].position).constant(type_of(element), values.contains(path) ? values.at(path) : 0);
}

/// The constant that the expression names or subscripts, or none.
ast::SymbolId Checker::constant_behind(ast::ExpressionId id) const {
    while (const auto* subscript = get_if<ast::Subscript>(&tree_[id].node)) id = subscript->array;
    const auto* name = get_if<ast::Name>(&tree_[id].node);
    const ast::DeclarationId declaration =
        name && name->symbol ? tree_[name->symbol].declaration : ast::DeclarationId{};
    return declaration && tree_[declaration].constant ? name->symbol : ast::SymbolId{};
}

void Checker::global(const ast::Declaration& declaration) {
    const TypeId type = variable_type(declaration);
    if (!type) return;
    typed::Global global{variable(declaration, type, typed::Storage::global)};
    if (declaration.initialiser) {
        std::map<Path, Word> values =
            declaration.constant ? meanings_[declaration.symbol].values
                                 : constant_initialiser(declaration.initialiser, type, "the initialiser of a global");
        // So that `= {0}` costs no more than no initialiser at all.
        while (is_array(type) && !values.empty() && values.rbegin()->second == 0) values.erase(std::prev(values.end()));
        for (const auto& [path, value] : values) global.initial.add(offset_of(path, type, module_.types), value);
    }
    module_.globals.push_back(std::move(global));
}

/// A local is in scope in its own initialiser, and must be zero there. So must all that the initialiser leaves out.
void Checker::local(const ast::Declaration& declaration, Statements& statements) {
    if (tree_.function_type(declaration)) {
        error(declaration.position, "a function cannot be declared inside another");
        return;
    }
    const TypeId type = variable_type(declaration);
    const typed::VariableId local = variable(declaration, type, typed::Storage::local);
    if (!local) return;
    module_.functions[function_].locals.push_back(local);
    typed::Builder build = at(declaration.position);

    Items items;
    bool zeroed = is_scalar(type) || dialect_.has(Feature::zeroed_arrays);
    if (declaration.initialiser) {
        unfinished_ = local;
        items = declaration.constant ? constant_items(declaration) : initialiser(declaration.initialiser, type);
        Word words_set = 0;
        for (const Item& item : items) words_set += module_.types.words(type_of(item.value));
        zeroed = !unfinished_ || words_set < module_.types.words(type);
    }
    statements.push_back(build.statement(typed::Declare{local, zeroed}));
    for (const Item& item : items) {
        ExpressionId place = build.use(local);
        for (const Word index : item.path) place = build.element(place, build.integer(index));
        statements.push_back(build.statement(typed::Evaluate{build.assignment(place, item.value)}));
    }
}

Checker::Items Checker::constant_items(const ast::Declaration& array) {
    const Meaning& meaning = meanings_[array.symbol];
    const TypeId scalar = module_.types.innermost(meaning.type);
    Items items;
    for (const auto& [path, value] : meaning.values)
        items.push_back({path, at(array.position).constant(scalar, value), array.position});
    return items;
}

}  // namespace cminus::front
