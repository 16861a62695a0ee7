// Checks that the nodes form a tree of the shapes that the later passes rely on. Errors in the program itself, such as
// a name without a symbol, are no concern here.

#include "ir/ast/verify.hpp"

#include <fmt/format.h>

#include <string_view>

#include "ir/ast/traverse.hpp"

namespace cminus::ast {
namespace {

class Verifier {
public:
    explicit Verifier(const Module& module)
        : module_(module), expressions_(module.expressions.size()), statements_(module.statements.size()) {}

    void operator()(DeclarationId id) {
        if (!require(module_.declarations.contains(id), "a declaration does not exist")) return;
        const Declaration& declaration = module_[id];
        position_ = declaration.position;
        require(module_.names.contains(declaration.name), "a name does not exist");
        require(module_.scopes.empty() || module_.symbols.contains(declaration.symbol), "a declaration has no symbol");
        if (!require(module_.types.contains(declaration.type), "a type does not exist")) return;
        if (declaration.initialiser) expression(declaration.initialiser, true);
        if (!declaration.body) return;
        (*this)(declaration.body);
        require(module_.function_type(declaration) && module_.statements.contains(declaration.body) &&
                    is<Block>(module_[declaration.body].node),
                "only a function has a body, and that is a block");
    }

    void operator()(StatementId id) { statement(id, false); }
    void operator()(ExpressionId id) { expression(id, false); }

    std::vector<std::string> problems;

private:
    bool require(bool holds, std::string_view problem) {
        if (!holds) problems.push_back(fmt::format("{}:{}: {}", position_.line, position_.column, problem));
        return holds;
    }

    template <class Key>
    bool first_visit(IdVector<Key, bool>& seen, Key id) {
        if (!require(seen.contains(id), "a node does not exist") || !require(!seen[id], "a node has two parents"))
            return false;
        seen[id] = true;
        return true;
    }

    void statement(StatementId id, bool in_block) {
        if (!first_visit(statements_, id)) return;
        const Statement& outer = module_[id];
        position_ = outer.position;
        require(in_block || !is<Declare>(outer.node), "a declaration lies outside a block");
        if (const auto* choice = get_if<If>(&outer.node)) require(!choice->arms.empty(), "an 'if' has no condition");
        for_each_part(outer, Overloaded{[&](StatementId inner) { statement(inner, is<Block>(outer.node)); },
                                        [&](auto part) { (*this)(part); }});
    }

    void expression(ExpressionId id, bool is_initialiser) {
        if (!first_visit(expressions_, id)) return;
        const Expression& outer = module_[id];
        position_ = outer.position;
        require(is_initialiser || !is<List>(outer.node), "a list lies outside an initialiser");
        if (const auto* chain = get_if<Chain>(&outer.node)) require(!chain->links.empty(), "a chain has no operator");
        if (const auto* call = get_if<Call>(&outer.node)) {
            require(module_.expressions.contains(call->callee) && is<Name>(module_[call->callee].node),
                    "a callee is no name");
        }
        if (const auto* name = get_if<Name>(&outer.node); name && name->symbol) {
            require(module_.symbols.contains(name->symbol) && module_[name->symbol].name == name->name,
                    "a name is bound to the symbol of another");
        }
        for_each_operand(outer, [&](ExpressionId operand) { expression(operand, is<List>(outer.node)); });
    }

    const Module& module_;
    IdVector<ExpressionId, bool> expressions_;
    IdVector<StatementId, bool> statements_;
    Position position_;
};

}  // namespace

std::vector<std::string> verify(const Module& module) {
    Verifier verifier(module);
    for (const DeclarationId id : module.program) verifier(id);
    return std::move(verifier.problems);
}

}  // namespace cminus::ast
