// Applies the language's type rules, and makes every conversion a node (semantic analysis).
//
//     while (n) x = n < 3;    =>    while (n != 0) x = convert(n < 3);
//
// This file is the top level: signatures first, so that a call may come before its function, then each declaration.

#include <algorithm>

#include "passes/check/checker.hpp"
#include "passes/language/stages.hpp"
#include "passes/pass.hpp"

namespace cminus {
namespace front {

Checker::Checker(const ast::Module& tree, const Dialect& dialect)
    : tree_(tree), dialect_(dialect), meanings_(tree.symbols.size()) {
    module_.machine = dialect.rules().machine;
    module_.expressions.reserve(2 * tree.expressions.size());
    module_.statements.reserve(2 * tree.statements.size());
    for (const ast::SymbolId symbol : tree.symbols.ids()) {
        if (tree[symbol].kind == ast::SymbolKind::input) meanings_[symbol] = {.type = typed::integer_type};
        if (tree[symbol].kind == ast::SymbolKind::output) {
            meanings_[symbol] = {.type = typed::void_type, .parameters = {typed::integer_type}};
        }
    }
}

typed::Module Checker::program() && {
    for (const ast::DeclarationId id : tree_.program) {
        if (tree_.function_type(tree_[id])) signature(tree_[id]);
    }
    in_signatures_ = false;
    for (const ast::DeclarationId id : tree_.program) {
        const ast::Declaration& declaration = tree_[id];
        if (module_.entry) dialect_.allow(Feature::main_anywhere, declaration.position);
        if (!tree_.function_type(declaration)) global(declaration);
        if (!declaration.body) continue;
        if (tree_[declaration.name] == "main") main_function(declaration);
        function_body(declaration);
    }
    return std::move(module_);
}

void Checker::signature(const ast::Declaration& declaration) {
    const ast::FunctionType& written = *tree_.function_type(declaration);
    const TypeId result = result_type(written.result);
    std::vector<TypeId> parameters;
    parameters.reserve(written.parameters.size());
    for (const ast::DeclarationId parameter : written.parameters)
        parameters.push_back(parameter_type(tree_[parameter]));

    Meaning& meaning = meanings_[declaration.symbol];
    const auto agree = [](TypeId one, TypeId other) { return !one || !other || one == other; };
    if (&tree_[tree_[declaration.symbol].declaration] == &declaration) {
        meaning.type = result;
        meaning.parameters = std::move(parameters);
    } else if (!agree(result, meaning.type) || !std::ranges::equal(parameters, meaning.parameters, agree)) {
        dialect_.error(declaration.position,
                       fmt::format("the types of {} differ from its earlier declaration", name_of(declaration.name)),
                       declared_here(declaration.symbol));
    }
    if (declaration.body) {
        const Position end = get<ast::Block>(tree_[declaration.body].node).end;
        meaning.function = module_.functions.add(
            {.name = tree_[declaration.name], .result = result, .position = declaration.position, .end = end});
    }
}

void Checker::main_function(const ast::Declaration& main) {
    const Meaning& meaning = meanings_[main.symbol];
    module_.entry = meaning.function;
    if (meaning.type == typed::integer_type) {
        dialect_.allow(Feature::integer_main, main.position);
        module_.result_is_status = dialect_.has(Feature::exit_status);
    } else if (meaning.type && meaning.type != typed::void_type) {
        error(main.position, "'main' must return {} or void, not {}", name_of(typed::integer_type),
              name_of(meaning.type));
    }
    if (meaning.parameters.empty() || !dialect_.allow(Feature::main_parameters, main.position)) return;
    if (meaning.parameters != std::vector{typed::integer_type, module_.types.array_of(typed::string_type, 0)}) {
        error(main.position, "'main' takes either nothing or ( argc: integer, argv: array [] string )");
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
    module_.functions[function_].body = statement(declaration.body);
}

typed::VariableId Checker::variable(const ast::Declaration& declaration, TypeId type, typed::Storage storage) {
    if (!type) return {};
    const std::uint32_t last_line = storage == typed::Storage::global ? 0 : scope_end_;
    Meaning& meaning = meanings_[declaration.symbol];
    meaning.type = type;
    meaning.variable = module_.variables.add({tree_[declaration.name], type, storage, declaration.position, last_line});
    return meaning.variable;
}

void Checker::global(const ast::Declaration& declaration) {
    const TypeId type = data_type(declaration.type, "a variable");
    typed::Global global{variable(declaration, type, typed::Storage::global)};
    if (declaration.initialiser && type) {
        const std::size_t expressions = module_.expressions.size();
        Path path;
        initialiser(declaration.initialiser, type, path, [&](const Path&, ExpressionId value, Position position) {
            global.initial.push_back(constant(value, position, "the initialiser of a global").value_or(0));
        });
        module_.expressions.resize(expressions);
    }
    module_.globals.push_back(std::move(global));
}

/// A local is in scope in its own initialiser, and must be zero there.
void Checker::local(const ast::Declaration& declaration, Statements& statements) {
    if (tree_.function_type(declaration)) {
        error(declaration.position, "a function cannot be declared inside another");
        return;
    }
    const TypeId type = data_type(declaration.type, "a variable");
    const typed::VariableId local = variable(declaration, type, typed::Storage::local);
    if (!local) return;
    module_.functions[function_].locals.push_back(local);
    typed::Builder build = at(declaration.position);
    const StatementId declare =
        build.statement(typed::Declare{local, is_scalar(type) || dialect_.has(Feature::zeroed_arrays)});
    statements.push_back(declare);
    if (!declaration.initialiser) return;

    unfinished_ = local;
    Path outermost;
    initialiser(declaration.initialiser, type, outermost, [&](const Path& path, ExpressionId value, Position) {
        ExpressionId place = build.use(local);
        for (const Word index : path) place = build.element(place, build.integer(index));
        statements.push_back(build.statement(typed::Evaluate{build.assignment(place, value)}));
    });
    get<typed::Declare>(module_.statements[declare].node).zeroed = !unfinished_;
}

/// Hands each item of a nest of lists to `initialise`, with the subscripts that lead to it.
void Checker::initialiser(ast::ExpressionId id, TypeId type, Path& path, const Initialise& initialise) {
    const auto* list = get_if<ast::List>(&tree_[id].node);
    if (!list) {
        if (const ExpressionId item = converted(id, type, "the initialiser")) initialise(path, item, start_of(id));
    } else if (!is_array(type)) {
        error(tree_[id].position, "a list in braces cannot initialise {}", name_of(type));
    } else if (std::ssize(list->items) != module_.types.length(type)) {
        error(tree_[id].position, "the length of this list is {}, but that of the array is {}", list->items.size(),
              module_.types.length(type));
    } else {
        path.push_back(0);
        for (const ast::ExpressionId item : list->items) {
            initialiser(item, module_.types.element(type), path, initialise);
            ++path.back();
        }
        path.pop_back();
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
