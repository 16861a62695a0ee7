// Warns of `if (x = 1)`, where `==` was probably meant. A second pair of parentheses says that it was not, which is why
// this looks at the syntax tree.

#include "ir/ast/ast.hpp"
#include "passes/front/rules.hpp"
#include "passes/pass.hpp"

namespace cminus {

Changed warn_assignments(ast::Module& module, Context& context) {
    if (!front::Dialect(context.front_end).has(front::Feature::assignment_values)) return Changed::no;
    const auto inspect = [&](ast::ExpressionId condition) {
        if (!condition || !is<ast::Assign>(module[condition].node) || module[condition].parenthesised) return;
        context.front_end.diagnostics.warning(module[condition].position,
                                              "this condition is an assignment; did you mean '=='?");
    };
    for (const ast::Statement& statement : module.statements) {
        if (const auto* choice = get_if<ast::If>(&statement.node)) {
            for (const ast::If::Arm& arm : choice->arms) inspect(arm.condition);
        }
        if (const auto* loop = get_if<ast::While>(&statement.node)) inspect(loop->condition);
        if (const auto* loop = get_if<ast::For>(&statement.node)) inspect(loop->condition);
    }
    return Changed::no;
}

}  // namespace cminus
