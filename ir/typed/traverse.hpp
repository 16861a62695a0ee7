// The children of each node, in the order in which they run, so that a walk shows only the cases that it is about.
#pragma once

#include "ir/tac/traverse.hpp"
#include "ir/typed/typed.hpp"

namespace cminus::typed {

template <class Forms, class Visitor>
void for_each_operand(const ExpressionOf<Forms>& expression, Visitor&& use) {
    const auto each = [&](auto... operands) { ((operands ? use(operands) : void()), ...); };
    const auto all = [&](const std::vector<ExpressionId>& operands) {
        for (const ExpressionId operand : operands) use(operand);
    };
    match(
        expression.node, [](const OneOf<Constant, Use, Read, ArgumentCount> auto&) {},
        [&](const Element& node) { each(node.array, node.index); },
        [&](const Prefix& node) { each(node.array, node.last); }, [&](const Length& node) { use(node.array); },
        [&](const Stop& node) { use(node.message); }, [&](const Checked& node) { each(node.index, node.length); },
        [&](const OneOf<Assign, CopyArray> auto& node) { each(node.target, node.value); },
        [&](const Sequence& node) { each(node.effect, node.value); }, [&](const Increment& node) { use(node.target); },
        [&](const OneOf<Negate, Not, Convert> auto& node) { use(node.operand); },
        [&](const Arithmetic& node) {
            use(node.first);
            for (const Arithmetic::Link& link : node.links) use(link.operand);
        },
        [&](const Power& node) { each(node.base, node.exponent); },
        [&](const Compare& node) { each(node.left, node.right); }, [&](const Logical& node) { all(node.operands); },
        [&](const Choice& node) {
            for (const Choice::Arm& arm : node.arms) each(arm.condition, arm.value);
            use(node.otherwise);
        },
        [&](const OneOf<Call, CallImport> auto& node) { all(node.arguments); },
        [&](const Argument& node) { use(node.index); });
}

/// The visitor takes an `ExpressionId` and a `StatementId`. Parts that are none are left out.
template <class Forms, class Visitor>
void for_each_part(const StatementOf<Forms>& statement, Visitor&& use) {
    const auto each = [&](auto... parts) { ((parts ? use(parts) : void()), ...); };
    match(
        statement.node, [](const OneOf<Declare, Break, Continue, Leave, Exit> auto&) {},
        [&](const Evaluate& node) { use(node.expression); },
        [&](const Block& node) {
            for (const StatementId inner : node.statements) use(inner);
        },
        [&](const If& node) {
            for (const If::Arm& arm : node.arms) each(arm.condition, arm.body);
            each(node.otherwise);
        },
        [&](const While& node) { each(node.condition, node.body); },
        [&](const For& node) { each(node.start, node.condition, node.body, node.step); },
        [&](const Repeat& node) { each(node.body, node.condition); },
        [&](const OneOf<Return, Write> auto& node) { each(node.value); },
        [&](const OneOf<Print, PrintAtOnce> auto& node) {
            for (const ExpressionId item : node.items) use(item);
        });
}

template <class Forms>
bool is_loop(const StatementOf<Forms>& statement) {
    return match(
        statement.node, [](const OneOf<While, For, Repeat> auto&) { return true; }, [](const auto&) { return false; });
}

/// The variable or element that the expression sets without reading it, or none.
template <class Forms>
ExpressionId assigned_place(const ExpressionOf<Forms>& expression) {
    return match(
        expression.node, [](const OneOf<Assign, CopyArray> auto& node) { return node.target; },
        [](const auto&) { return ExpressionId{}; });
}

}  // namespace cminus::typed
