// The rules of calls. A function that is called and never defined becomes an import, in a language that can call C.

#include <algorithm>

#include "passes/check/checker.hpp"

namespace cminus::front {

typed::ExpressionId Checker::check(const ast::Call& call, Position position) {
    if (in_signatures_) return expression(call.callee);
    std::optional<std::vector<ExpressionId>> checked = arguments(call, position);
    if (!checked) return {};
    const ast::SymbolId callee = callee_of(call);
    const Meaning& meaning = meanings_[callee];
    typed::Builder build = at(position);
    if (tree_[callee].kind == ast::SymbolKind::input) return build.expression(typed::Read{}, meaning.type);
    if (tree_[callee].kind == ast::SymbolKind::output) {
        return error(position, "the result of 'output' is void, so it cannot be used");
    }
    if (meaning.function) return build.expression(typed::Call{meaning.function, std::move(*checked)}, meaning.type);
    if (dialect_.has(Feature::c_functions)) {
        return build.expression(typed::CallImport{import(callee), std::move(*checked)}, meaning.type);
    }
    dialect_.error(position, name_of(tree_[callee].name) + " is called but never defined", declared_here(callee));
    return {};
}

ast::SymbolId Checker::callee_of(const ast::Call& call) const { return get<ast::Name>(tree_[call.callee].node).symbol; }

/// None if anything is wrong with the callee or an argument. The arguments are checked in any case.
std::optional<std::vector<typed::ExpressionId>> Checker::arguments(const ast::Call& call, Position position) {
    const ast::SymbolId callee = callee_of(call);
    const auto refuse = [&](const std::string& reason) {
        dialect_.error(position, name_of(tree_[callee].name) + reason, declared_here(callee));
    };
    const std::vector<TypeId>* parameters = nullptr;
    if (callee && !is_function(tree_[callee].kind)) {
        refuse(" is a variable, not a function");
    } else if (callee && meanings_[callee].type) {
        const std::size_t wanted = meanings_[callee].parameters.size();
        if (wanted == call.arguments.size()) {
            parameters = &meanings_[callee].parameters;
        } else {
            refuse(fmt::format(" takes {} argument{}, not {}", wanted, wanted == 1 ? "" : "s", call.arguments.size()));
        }
    }
    std::vector<ExpressionId> checked;
    checked.reserve(call.arguments.size());
    for (const ast::ExpressionId id : call.arguments) {
        checked.push_back(argument(id, parameters ? (*parameters)[checked.size()] : TypeId{}));
    }
    if (!parameters || std::ranges::count(checked, ExpressionId{}) > 0) return std::nullopt;
    return checked;
}

/// An array of any length fits an array parameter with the same elements.
typed::ExpressionId Checker::argument(ast::ExpressionId id, TypeId wanted) {
    if (!is_array(wanted)) return converted(id, wanted, "this argument");
    const ExpressionId array = expression(id);
    const TypeId type = type_of(array);
    if (!type || (is_array(type) && module_.types.element(type) == module_.types.element(wanted))) return array;
    return error(start_of(id), "this argument must be {}, not {}", name_of(wanted), name_of(type));
}

ImportId Checker::import(ast::SymbolId symbol) {
    Meaning& meaning = meanings_[symbol];
    if (meaning.import) return meaning.import;
    runtime::Import import{tree_[tree_[symbol].name]};
    if (meaning.type != typed::void_type) import.result = module_.types.scalar(meaning.type);
    for (const TypeId type : meaning.parameters)
        import.parameters.push_back({module_.types.scalar(type), is_array(type)});
    meaning.import = ImportId(module_.imports.size());
    module_.imports.push_back(std::move(import));
    return meaning.import;
}

}  // namespace cminus::front
