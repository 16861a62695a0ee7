// Traversal of instructions, written once so that a pass shows only the cases that it is about. Each function takes its
// node const or not, and hands out its parts likewise.
#pragma once

#include <concepts>
#include <type_traits>

#include "ir/tac/instruction.hpp"

namespace cminus::tac {

template <OneOf<Operation> Node, class Visitor>
void for_each_operand(Node& operation, Visitor&& use) {
    const auto both = [&](auto& first, auto& second) {
        use(first);
        use(second);
    };
    match(
        operation, [&](OneOf<Copy, Convert> auto& node) { use(node.source); },
        [&](OneOf<Binary, Compare> auto& node) { both(node.left, node.right); },
        [&](OneOf<Load> auto& node) { both(node.address.base, node.address.index); },
        [&](OneOf<Store> auto& node) {
            both(node.address.base, node.address.index);
            use(node.value);
        },
        [&](OneOf<CheckLower, Argument> auto& node) { use(node.index); },
        [&](OneOf<CheckUpper> auto& node) { both(node.index, node.length); },
        [&](OneOf<Call, CallImport> auto& node) {
            for (auto& argument : node.arguments) use(argument);
        },
        [&](OneOf<Write> auto& node) { use(node.value); }, [](OneOf<Read, ArgumentCount> auto&) {});
}

template <OneOf<Instruction> Node, class Visitor>
void for_each_operand(Node& instruction, Visitor&& use) {
    for_each_operand(instruction.operation, use);
}

template <OneOf<Terminator> Node, class Visitor>
void for_each_operand(Node& terminator, Visitor&& use) {
    match(
        terminator,
        [&](OneOf<Branch> auto& branch) {
            use(branch.left);
            use(branch.right);
        },
        [&](OneOf<Return> auto& leave) {
            if (leave.value) use(*leave.value);
        },
        [](OneOf<Jump, Exit> auto&) {});
}

/// Only the operands that are values.
template <class Node, class Visitor>
void for_each_used_value(const Node& node, Visitor&& use) {
    for_each_operand(node, [&](const Operand& operand) {
        if (const ValueId value = value_of(operand)) use(value);
    });
}

template <OneOf<Terminator> Node, class Visitor>
void for_each_successor(Node& terminator, Visitor&& use) {
    match(
        terminator, [&](OneOf<Jump> auto& jump) { use(jump.target); },
        [&](OneOf<Branch> auto& branch) {
            use(branch.if_true);
            use(branch.if_false);
        },
        [](OneOf<Return, Exit> auto&) {});
}

}  // namespace cminus::tac
