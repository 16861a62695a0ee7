// The children of each node, in source order, so that a walk shows only the cases that it is about.
#pragma once

#include "ir/ast/ast.hpp"

namespace cminus::ast {

template <class Visitor>
void for_each_operand(const Expression& expression, Visitor&& use) {
    const auto each = [&](auto... operands) { (use(operands), ...); };
    match(
        expression.node, [](const Literal&) {}, [](const Name&) {},
        [&](const Subscript& node) { each(node.array, node.index); },
        [&](const Call& node) {
            use(node.callee);
            for (const ExpressionId argument : node.arguments) use(argument);
        },
        [&](const Unary& node) { use(node.operand); }, [&](const Binary& node) { each(node.left, node.right); },
        [&](const Chain& node) {
            use(node.first);
            for (const Chain::Link& link : node.links) use(link.operand);
        },
        [&](const Assign& node) { each(node.target, node.value); },
        [&](const Conditional& node) { each(node.condition, node.if_true, node.if_false); },
        [&](const List& node) {
            for (const ExpressionId item : node.items) use(item);
        });
}

/// The visitor takes an `ExpressionId`, a `StatementId` and a `DeclarationId`. Parts that are none are left out.
template <class Visitor>
void for_each_part(const Statement& statement, Visitor&& use) {
    const auto each = [&](auto... parts) { ((parts ? use(parts) : void()), ...); };
    match(
        statement.node, [&](const Declare& node) { use(node.declaration); },
        [&](const Evaluate& node) { use(node.expression); },
        [&](const Block& node) {
            for (const StatementId inner : node.statements) use(inner);
        },
        [&](const If& node) {
            for (const If::Arm& arm : node.arms) each(arm.condition, arm.body);
            each(node.otherwise);
        },
        [&](const While& node) { each(node.condition, node.body); },
        [&](const For& node) { each(node.start, node.condition, node.step, node.body); },
        [&](const Repeat& node) { each(node.body, node.condition); }, [&](const Return& node) { each(node.value); },
        [&](const Read& node) { use(node.target); },
        [&](const Print& node) {
            for (const ExpressionId item : node.items) use(item);
        },
        [](const OneOf<Break, Continue, Exit> auto&) {});
}

}  // namespace cminus::ast
