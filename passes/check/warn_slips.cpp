// Warns of the slips of one character that still leave a valid program: `if (x = 1)`, `x == 1;` and `while (x);`. A
// second pair of parentheses, or a `;` on a line of its own, says that it was meant. Only the syntax tree still shows
// those.
#include "ir/ast/ast.hpp"
#include "passes/language/rules.hpp"
#include "passes/pass.hpp"

namespace cminus {
namespace {

struct SlipFinder {
    const ast::Module& module;
    front::Dialect dialect;

    void search(const ast::Statement& statement) const {
        match(
            statement.node, [&](const ast::Evaluate& node) { unused_comparison(module[node.expression]); },
            [&](const ast::If& choice) {
                for (const ast::If::Arm& arm : choice.arms) assigning_condition(arm.condition);
                if (!choice.otherwise) empty_body(choice.arms.back().condition, module[choice.arms.back().body]);
            },
            [&](const ast::While& loop) {
                assigning_condition(loop.condition);
                empty_body(loop.condition, module[loop.body]);
            },
            [&](const ast::For& loop) { assigning_condition(loop.condition); }, [](const auto&) {});
    }

    void assigning_condition(ast::ExpressionId id) const {
        if (!id || !is<ast::Assign>(module[id].node) || module[id].parenthesised) return;
        warn(front::Feature::assignment_values, module[id].position,
             "this condition is an assignment; did you mean '=='?");
    }

    void unused_comparison(const ast::Expression& expression) const {
        const auto* binary = get_if<ast::Binary>(&expression.node);
        if (!binary || binary->op != ast::Operator::eq || expression.parenthesised) return;
        warn(front::Feature::expression_statements, expression.position,
             "the result of this comparison is unused; did you mean '='?");
    }

    void empty_body(ast::ExpressionId condition, const ast::Statement& body) const {
        const auto* block = get_if<ast::Block>(&body.node);
        const bool is_semicolon = block && block->statements.empty() && block->end == body.position;
        if (!is_semicolon || body.position.line != module[condition].position.line) return;
        warn(front::Feature::empty_statements, body.position,
             "this ';' is all that the condition governs; remove it, or put it on a line of its own");
    }

    /// Where the language lacks the feature, the parser has already reported an error.
    void warn(front::Feature feature, Position position, const char* message) const {
        if (dialect.has(feature)) dialect.diagnostics().warning(position, message);
    }
};

}  // namespace

void warn_slips(const ast::Module& module, Context& context) {
    const SlipFinder finder{module, front::Dialect(context.front_end)};
    for (const ast::Statement& statement : module.statements) finder.search(statement);
}

}  // namespace cminus
