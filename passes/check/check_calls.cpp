// The rules of calls. A function that is called and never defined becomes an import, in a language that can call C.

#include <algorithm>

#include "passes/check/checker.hpp"

namespace cminus::front {

typed::ExpressionId Checker::check(const ast::Call& call, Position position) {
    if (in_signature_) return expression(call.callee);
    if (callee_of(call) && tree_[callee_of(call)].provided) return provided_value(call, position);
    std::optional<std::vector<ExpressionId>> checked = arguments(call, position);
    if (!checked) return {};
    const ast::SymbolId callee = callee_of(call);
    const Meaning& meaning = meanings_[callee];
    typed::Builder build = at(position);
    if (meaning.function) return build.expression(typed::Call{meaning.function, std::move(*checked)}, meaning.type);
    if (dialect_.has(Feature::c_functions)) {
        return build.expression(typed::CallImport{import(callee), with_counts(*checked, position)}, meaning.type);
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
    } else if (callee && meanings_[callee].pending) {
        refuse(" has an 'auto' result, so it cannot be called before its definition");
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
        const TypeId wanted = parameters ? (*parameters)[checked.size()] : TypeId{};
        checked.push_back(argument(id, wanted, wanted && tree_[callee].provided));
    }
    if (!parameters || std::ranges::count(checked, ExpressionId{}) > 0) return std::nullopt;
    return checked;
}

/// An array of any length fits an array parameter with the same elements. For a provided function, only the scalars
/// must be the same.
typed::ExpressionId Checker::argument(ast::ExpressionId id, TypeId wanted, bool of_any_shape) {
    if (!is_array(wanted)) return converted(id, wanted, "this argument");
    const ExpressionId array = expression(id);
    const TypeId type = type_of(array);
    if (!type) return array;
    if (is_array(type)) {
        const bool same_scalars = module_.types.scalar(type) == module_.types.scalar(wanted);
        if (of_any_shape ? same_scalars : module_.types.with_length(type, 0) == wanted) return array;
    }
    return error(start_of(id), "this argument must be {}, not {}", name_of(wanted), name_of(type));
}

/// The arguments of a C function, with the length after each array that has one there.
std::vector<typed::ExpressionId> Checker::with_counts(const std::vector<ExpressionId>& arguments, Position position) {
    typed::Builder build = at(position);
    std::vector<ExpressionId> all;
    for (const ExpressionId argument : arguments) {
        all.push_back(argument);
        if (!module_.is_counted_for_c(type_of(argument))) continue;
        const Word known = module_.types.length(type_of(argument));
        all.push_back(known != 0 ? build.integer(known)
                                 : build.expression(typed::Length{build.use(module_.variable_of(argument))},
                                                    typed::integer_type));
    }
    return all;
}

ImportId Checker::import(ast::SymbolId symbol) {
    Meaning& meaning = meanings_[symbol];
    if (meaning.import) return meaning.import;
    runtime::Import import{tree_[tree_[symbol].name]};
    if (meaning.type != typed::void_type) import.result = module_.types.scalar(meaning.type);
    for (const TypeId type : meaning.parameters) {
        import.parameters.push_back({module_.types.scalar(type), is_array(type)});
        if (module_.is_counted_for_c(type)) import.parameters.push_back({runtime::Scalar::integer});
    }
    if (const ast::Provided* provided = tree_[symbol].provided) {
        import.library = runtime::Library::sysy;
        if (provided->service == ast::Provided::Service::timer) {
            import.name = "_sysy_" + import.name;
            import.parameters = {{runtime::Scalar::integer}};
        }
    }
    meaning.import = ImportId(module_.imports.size());
    module_.imports.push_back(std::move(import));
    return meaning.import;
}

}  // namespace cminus::front
