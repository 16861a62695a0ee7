// Binds every name to its declaration, and records the scopes (name resolution).
//
//     int x; { int x; x = 1; } x = 2;    =>    int x#1; { int x#2; x#2 = 1; } x#1 = 2;
//
// There is no table for each scope: each name has one visible symbol, which remembers the symbol that it hides until
// its scope closes.
//
// A name that cannot be bound is left without a symbol, and `typecheck` passes over it in silence.

#include <fmt/format.h>

#include <algorithm>
#include <set>
#include <string_view>
#include <utility>

#include "ir/ast/traverse.hpp"
#include "passes/language/advice.hpp"
#include "passes/language/stages.hpp"
#include "passes/pass.hpp"
#include "support/suggest.hpp"
#include "support/text.hpp"

namespace cminus {
namespace front {
namespace {

class Resolver {
public:
    Resolver(ast::Module& module, const Dialect& dialect)
        : module_(module), dialect_(dialect), visible_(module.names.size()) {}

    void program() {
        open({1, 1}, {});
        for (const ast::Provided& function : dialect_.rules().provided) provide(function);
        for (const ast::DeclarationId id : module_.program) {
            if (dialect_.has(Feature::forward_calls) && module_.function_type(module_[id]))
                declare(id, ast::SymbolKind::function);
        }
        for (const ast::DeclarationId id : module_.program) (*this)(id);
    }

    void operator()(ast::DeclarationId id) {
        const ast::Declaration& declaration = module_[id];
        const ast::FunctionType* function = module_.function_type(declaration);
        const bool is_global = !module_.scopes[scope_].parent;
        if (!function) {
            array_sizes(declaration.type);
            declare(id, is_global ? ast::SymbolKind::global : ast::SymbolKind::local);
            if (declaration.initialiser) (*this)(declaration.initialiser);
            return;
        }
        if (!declaration.symbol) declare(id, ast::SymbolKind::function);
        const auto* body = declaration.body ? &get<ast::Block>(module_[declaration.body].node) : nullptr;
        open(declaration.position, body ? body->end : declaration.position);
        module_.scopes[scope_].function = declaration.name;
        for (const ast::DeclarationId parameter : function->parameters) {
            array_sizes(module_[parameter].type);
            declare(parameter, ast::SymbolKind::parameter);
        }
        if (body) for_each_part(module_[declaration.body], *this);
        close();
    }

    void operator()(ast::StatementId id) {
        const ast::Statement& statement = module_[id];
        const auto* block = get_if<ast::Block>(&statement.node);
        const bool has_scope = block && std::ranges::any_of(block->statements, [&](ast::StatementId inner) {
                                   return is<ast::Declare>(module_[inner].node);
                               });
        if (has_scope) open(statement.position, block->end);
        for_each_part(statement, *this);
        if (has_scope) close();
    }

    void operator()(ast::ExpressionId id) {
        ast::Expression& expression = module_.expressions[id];
        if (auto* name = get_if<ast::Name>(&expression.node)) {
            name->symbol = visible_[name->name];
            if (!name->symbol) undeclared(name->name, expression.position);
        }
        for_each_operand(expression, *this);
    }

private:
    struct Binding {
        ast::ScopeId scope;
        ast::SymbolId hidden;
    };

    void open(Position begin, Position end) { scope_ = module_.scopes.add({scope_, {}, begin, end}); }

    void close() {
        const ast::Scope& scope = module_.scopes[scope_];
        for (const ast::SymbolId symbol : scope.symbols) visible_[module_[symbol].name] = bindings_[symbol].hidden;
        scope_ = scope.parent;
    }

    ast::SymbolId add_symbol(const ast::Symbol& symbol) {
        bindings_.add({scope_, visible_[symbol.name]});
        return module_.symbols.add(symbol);
    }

    void make_visible(ast::SymbolId symbol) {
        visible_[module_[symbol].name] = symbol;
        module_.scopes[scope_].symbols.push_back(symbol);
    }

    void provide(const ast::Provided& function) {
        const std::string_view text = function.name;
        const ast::NameId name(std::find(module_.names.begin(), module_.names.end(), text) - module_.names.begin());
        if (!module_.names.contains(name)) {
            module_.names.add(std::string(text));
            visible_.add({});
        }
        make_visible(add_symbol({.name = name, .kind = ast::SymbolKind::provided, .provided = &function}));
    }

    void array_sizes(ast::TypeId type) {
        while (const auto* array = get_if<ast::ArrayType>(&module_[type].node)) {
            if (array->size) (*this)(array->size);
            type = array->element;
        }
    }

    void declare(ast::DeclarationId id, ast::SymbolKind kind) {
        ast::Declaration& declaration = module_.declarations[id];
        const ast::SymbolId earlier = visible_[declaration.name];
        const bool clashes = earlier && bindings_[earlier].scope == scope_;
        const bool was_provided = clashes && !module_[earlier].declaration;
        if (clashes && kind == ast::SymbolKind::function && may_redeclare(module_[earlier], declaration)) {
            declaration.symbol = earlier;
        } else {
            declaration.symbol = add_symbol({declaration.name, kind, id});
            if (was_provided) dialect_.allow(Feature::own_input_output, declaration.position);
            if (clashes && !was_provided) {
                declared_twice(module_[module_[earlier].declaration], declaration);
            } else {
                make_visible(declaration.symbol);
            }
        }
        if (declaration.body) module_.symbols[declaration.symbol].definition = id;
    }

    bool may_redeclare(const ast::Symbol& earlier, const ast::Declaration& again) const {
        if (earlier.kind != ast::SymbolKind::function) return false;
        return again.body ? !earlier.definition : dialect_.has(Feature::repeated_prototypes);
    }

    void declared_twice(const ast::Declaration& one, const ast::Declaration& other) {
        const auto [first, second] = std::minmax(one.position, other.position);
        dialect_.error(second, fmt::format("'{}' is already declared in this scope", printable(module_[one.name])),
                       {{first, "the earlier declaration is here"}});
    }

    void undeclared(ast::NameId name, Position position) {
        if (dialect_.diagnostics().full() || reported_.contains({position.line, name})) return;
        reported_.emplace(position.line, name);
        const std::string message = fmt::format("'{}' is not declared", printable(module_[name]));
        for (const ast::DeclarationId id : module_.program) {
            if (module_[id].name != name) continue;
            return dialect_.error(position, message + " yet", {{module_[id].position, "it is declared later, here"}});
        }
        std::vector<std::string_view> candidates;
        for (const ast::NameId other : module_.names.ids()) {
            if (visible_[other]) candidates.emplace_back(module_[other]);
        }
        const std::string advice = advice_on_word(module_[name], dialect_);
        dialect_.error(position, message + (advice.empty() ? did_you_mean(module_[name], candidates) : advice));
    }

    ast::Module& module_;
    const Dialect& dialect_;
    ast::ScopeId scope_;
    IdVector<ast::NameId, ast::SymbolId> visible_;
    IdVector<ast::SymbolId, Binding> bindings_;
    std::set<std::pair<std::uint32_t, ast::NameId>> reported_;  ///< An undeclared name is reported once a line.
};

}  // namespace

ast::Module resolve_names(ast::Parsed parsed, const Dialect& dialect) {
    ast::Module module{std::move(parsed)};
    Resolver(module, dialect).program();
    return module;
}

}  // namespace front

ast::Module resolve(ast::Parsed parsed, Context& context) {
    return front::resolve_names(std::move(parsed), front::Dialect(context.front_end));
}

}  // namespace cminus
