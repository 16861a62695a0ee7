// Applies the language's type rules, and makes every conversion a node (semantic analysis).
//
//     while (n) x = n < 3;    =>    while (n != 0) x = convert(n < 3);
//
// This file is the top level: each declaration in turn. Where a call may come before its function, signatures go first.

#include <algorithm>

#include "passes/check/checker.hpp"
#include "passes/language/stages.hpp"
#include "passes/pass.hpp"

namespace cminus {
namespace front {

Checker::Checker(const ast::Module& tree, const Dialect& dialect)
    : tree_(tree), dialect_(dialect), meanings_(tree.symbols.size()) {
    module_.machine = dialect.rules().machine;
    module_.c_counts_arrays = dialect.has(Feature::counted_arrays);
    module_.expressions.reserve(2 * tree.expressions.size());
    module_.statements.reserve(2 * tree.statements.size());
    for (const ast::SymbolId symbol : tree.symbols.ids()) {
        if (tree[symbol].provided) learn_provided(symbol);
    }
    if (const std::string message(dialect.rules().negative_subscript_message); !message.empty())
        module_.negative_subscript_message = address_of(message);
}

typed::Module Checker::program() && {
    const bool signatures_first = dialect_.has(Feature::forward_calls);
    for (const ast::DeclarationId id : tree_.program) {
        if (tree_[id].body) add_function(tree_[id]);
        if (tree_.function_type(tree_[id]) && signatures_first) signature(tree_[id]);
    }
    for (const ast::DeclarationId id : tree_.program) {
        const ast::Declaration& declaration = tree_[id];
        if (module_.entry) dialect_.allow(Feature::main_anywhere, declaration.position);
        if (!tree_.function_type(declaration)) {
            global(declaration);
        } else if (!signatures_first) {
            signature(declaration);
        }
        if (!declaration.body) continue;
        function_body(declaration);
        const std::string& name = tree_[declaration.name];
        if (name == "main" || name == ast::implicit_main) main_function(declaration);
    }
    return std::move(module_);
}

void Checker::add_function(const ast::Declaration& definition) {
    const Position end = get<ast::Block>(tree_[definition.body].node).end;
    meanings_[definition.symbol].function =
        module_.functions.add({.name = tree_[definition.name], .position = definition.position, .end = end});
}

/// An `auto` result agrees with any other.
void Checker::signature(const ast::Declaration& declaration) {
    const ast::FunctionType& written = *tree_.function_type(declaration);
    const bool is_inferred = is<ast::InferredType>(tree_[written.result].node);
    const TypeId result = is_inferred ? TypeId{} : result_type(written.result);
    std::vector<TypeId> parameters;
    parameters.reserve(written.parameters.size());
    in_signature_ = true;
    for (const ast::DeclarationId parameter : written.parameters)
        parameters.push_back(parameter_type(tree_[parameter]));
    in_signature_ = false;

    Meaning& meaning = meanings_[declaration.symbol];
    const bool is_first = &tree_[tree_[declaration.symbol].declaration] == &declaration;
    if (is_first || meaning.pending) {
        meaning.type = result;
        meaning.pending = is_inferred;
    }
    const auto agree = [](TypeId one, TypeId other) { return !one || !other || one == other; };
    if (is_first) {
        meaning.parameters = std::move(parameters);
    } else if (!agree(result, meaning.type) || !std::ranges::equal(parameters, meaning.parameters, agree)) {
        dialect_.error(declaration.position,
                       fmt::format("the types of {} differ from its earlier declaration", name_of(declaration.name)),
                       declared_here(declaration.symbol));
    }
    if (declaration.body) module_.functions[meaning.function].result = is_inferred ? meaning.type : result;
}

void Checker::main_function(const ast::Declaration& main) {
    const Meaning& meaning = meanings_[main.symbol];
    module_.entry = meaning.function;
    if (meaning.type == typed::integer_type) {
        module_.result_is_status = dialect_.has(Feature::exit_status);
        dialect_.allow(
            Feature::integer_main, main.position,
            module_.result_is_status ? "" : "; its value is dropped, unlike with --lang=cminusf or --lang=sysy");
    } else if (meaning.type == typed::void_type) {
        dialect_.allow(Feature::void_main, main.position);
    } else if (meaning.type) {
        error(main.position, "'main' must return {} or void, not {}", name_of(typed::integer_type),
              name_of(meaning.type));
    }
    if (meaning.parameters.empty() || !dialect_.allow(Feature::main_parameters, main.position)) return;
    const auto takes_arguments = [&](bool unchecked) {
        const TypeId strings = module_.types.array_of(typed::string_type, 0, unchecked);
        return meaning.parameters == std::vector{typed::integer_type, strings};
    };
    if (takes_arguments(false)) {
        dialect_.allow(Feature::checked_arguments, tree_[tree_.function_type(main)->parameters[1]].position);
    } else if (!takes_arguments(true)) {
        error(main.position, "'main' takes either nothing or ( argc: integer, argv: {} [] string )",
              dialect_.is_standard(Feature::checked_arguments) ? "array" : "carray");
    }
}

void Checker::function_body(const ast::Declaration& declaration) {
    function_ = meanings_[declaration.symbol].function;
    scope_end_ = module_[function_].end.line;
    for (const ast::DeclarationId id : tree_.function_type(declaration)->parameters) {
        const ast::Declaration& parameter = tree_[id];
        module_.functions[function_].parameters.push_back(
            variable(parameter, meanings_[parameter.symbol].type, typed::Storage::parameter));
    }
    const bool is_inferred = meanings_[declaration.symbol].pending;
    if (is_inferred) infer_result(declaration);
    module_.functions[function_].body = statement(declaration.body);
    if (is_inferred && !module_[function_].result && !dialect_.diagnostics().has_errors()) {
        error(declaration.position, "the result of {} cannot be inferred, as every 'return' depends on it",
              name_of(declaration.name));
    }
}

typed::Module check_types(const ast::Module& module, const Dialect& dialect) {
    return Checker(module, dialect).program();
}

}  // namespace front

// NOLINTNEXTLINE(performance-unnecessary-value-param): the pass table fixes the signature
typed::Module typecheck(ast::Module tree, Context& context) {
    FrontEnd& front_end = context.front_end;
    const front::Dialect dialect(front_end);
    typed::Module module = front::check_types(tree, dialect);
    front_end.accepted = !front_end.diagnostics.has_errors();
    if (!front_end.accepted) {
        front_end.diagnostics.halt();
        return {};
    }
    module.source_name = front_end.source.name;
    module.bounds = front_end.options.bounds.value_or(dialect.rules().bounds);
    return module;
}

}  // namespace cminus
