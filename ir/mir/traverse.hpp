// The registers and edges of any instruction or terminator, at any stage. Each walk is const or not as its subject is.
#pragma once

#include <type_traits>

#include <boost/mp11/algorithm.hpp>
#include "ir/mir/instruction.hpp"

namespace cminus::mir {

/// The instruction's node if it is of this form, and otherwise null. It may be a form that the stage lacks.
template <class Form, class Instruction>
auto* as(Instruction& instruction) {
    using Result = std::conditional_t<std::is_const_v<Instruction>, const Form, Form>;
    if constexpr (boost::mp11::mp_contains<typename Instruction::Node, Form>::value) {
        return static_cast<Result*>(get_if<Form>(&instruction.node));
    } else {
        return static_cast<Result*>(nullptr);
    }
}

/// The same for an operation with one opcode.
template <class Instruction>
auto* as(Opcode opcode, Instruction& instruction) {
    auto* operation = as<Operation>(instruction);
    return operation && operation->opcode == opcode ? operation : nullptr;
}

/// Calls `use` on each register that is read.
template <class Instruction, class Visitor>
void for_each_use(Instruction& instruction, Visitor&& use) {
    const auto each = [&](auto&... operands) { ((operands ? void(use(operands)) : void()), ...); };
    const auto in_return = [&](auto& leave) {
        each(leave.saved_link ? leave.saved_link->base : leave.link, leave.value);
    };
    match(
        instruction.node,
        [&](OneOf<Operation> auto& operation) {
            if (!operation.opcode->writes_r) each(operation.r);
            each(operation.s, operation.t);
        },
        [&](OneOf<Check> auto& check) { each(check.fails.left, check.fails.right); },
        [&](OneOf<Call> auto& call) {
            for (auto& argument : call.arguments) use(argument);
        },
        [&](OneOf<TailCall> auto& call) {
            each(call.link);
            for (auto& argument : call.arguments) use(argument);
        },
        [&](OneOf<Move, Spill> auto& copy) { use(copy.from); },
        [&](OneOf<Branch> auto& branch) {
            each(branch.condition.left, branch.condition.right);
            if (branch.exact) each(branch.exact->left, branch.exact->right);
        },
        [&](OneOf<JumpTable> auto& table) { use(table.index); }, [&](OneOf<Return> auto& leave) { in_return(leave); },
        [&](OneOf<ReturnIf> auto& test) {
            each(test.condition.left, test.condition.right);
            in_return(test.leave);
        },
        [&](OneOf<Halt> auto& halt) { each(halt.status); }, [](OneOf<Reload, LoadConstant, MoveStack, Jump> auto&) {});
}

/// The register that is written, or null.
template <class Instruction>
auto* result_of(Instruction& instruction) {
    using Result = std::conditional_t<std::is_const_v<Instruction>, const Register*, Register*>;
    return match(
        instruction.node,
        [](OneOf<Operation> auto& operation) -> Result { return operation.opcode->writes_r ? &operation.r : nullptr; },
        [](OneOf<Call> auto& call) -> Result { return call.result ? &call.result : nullptr; },
        [](OneOf<Move, Reload, LoadConstant> auto& copy) -> Result { return &copy.to; },
        [](OneOf<Check, Spill, MoveStack, ReturnIf, Jump, Branch, JumpTable, Return, TailCall, Halt> auto&) -> Result {
            return nullptr;
        });
}

template <class Instruction>
bool is_call(const Instruction& instruction) {
    return as<Call>(instruction) || as<TailCall>(instruction);
}

/// None unless it is a call or a tail call of one of the module's own functions.
template <class Instruction>
FunctionId callee_of(const Instruction& instruction) {
    if (const Call* call = as<Call>(instruction)) return call->callee;
    const TailCall* call = as<TailCall>(instruction);
    return call ? call->callee : FunctionId{};
}

/// The base registers that it hands to a callee, or back to the caller.
template <class Instruction>
RegisterSet bases_of(const Instruction& instruction) {
    return match(
        instruction.node, [](const OneOf<Call, TailCall, Return> auto& transfer) { return transfer.bases; },
        [](const ReturnIf& test) { return test.leave.bases; },
        [](const OneOf<Operation, Check, Move, Spill, Reload, LoadConstant, MoveStack, Jump, Branch, JumpTable,
                       Halt> auto&) { return RegisterSet{0}; });
}

/// Whether it only carries a value about for the allocator, without using or changing it.
template <class Instruction>
bool only_carries(const Instruction& instruction) {
    return as<Move>(instruction) || as<Spill>(instruction) || as<Reload>(instruction) || as<LoadConstant>(instruction);
}

template <OneOf<Terminator> End, class Visitor>
void for_each_edge(End& end, Visitor&& use) {
    if (auto* jump = as<Jump>(end)) use(jump->edge);
    if (auto* branch = as<Branch>(end)) {
        use(branch->taken);
        use(branch->otherwise);
    }
    if (auto* table = as<JumpTable>(end)) {
        for (auto& row : table->rows) use(row);
    }
}

template <OneOf<Terminator> End, class Visitor>
void for_each_successor(End& end, Visitor&& use) {
    for_each_edge(end, [&](auto& edge) { use(edge.target); });
}

inline float frequency_to(const Terminator& end, BlockId block) {
    float frequency = 0;
    for_each_edge(end, [&](const Edge& edge) { frequency += edge.target == block ? edge.frequency : 0; });
    return frequency;
}

/// Calls `use` on each instruction of a block, and then on its terminator.
template <class Block, class Visitor>
void for_each_instruction(Block& block, Visitor&& use) {
    for (auto& instruction : block.instructions) use(instruction);
    use(block.terminator);
}

}  // namespace cminus::mir
