// Who calls whom in a `mir` module, and where a call's operands travel.
#pragma once

#include "ir/analysis/call_graph.hpp"
#include "ir/mir/mir.hpp"

namespace cminus::mir {

class Calls : public CallGraph {
public:
    template <AnyModule Module>
    explicit Calls(const Module& module) : CallGraph(list_callees(module)), uses_stack_(module.functions.size()) {
        for (const FunctionId id : module.functions.ids()) uses_stack_[id] = module.functions[id].stacked;
        spread_use_of_stack();
    }

    /// Whether its frame is on the stack, or it calls such a function through any chain.
    bool uses_stack(FunctionId function) const { return uses_stack_[function]; }

    template <class Instruction>
    bool needs_stack(const Instruction& instruction) const {
        return callee_of(instruction) && uses_stack(callee_of(instruction));
    }

private:
    template <class Module>
    static IdVector<FunctionId, std::vector<FunctionId>> list_callees(const Module& module) {
        IdVector<FunctionId, std::vector<FunctionId>> callees(module.functions.size());
        for (const FunctionId id : module.functions.ids()) {
            for (const BlockId block : module.functions[id].order) {
                for_each_instruction(module.functions[id][block], [&](const auto& instruction) {
                    if (callee_of(instruction)) callees[id].push_back(callee_of(instruction));
                });
            }
        }
        return callees;
    }

    void spread_use_of_stack();

    IdVector<FunctionId, bool> uses_stack_;
};

/// Where a function leaves this value of its own or of its caller's, if that is its result.
inline int result_register(const ModuleData& module, const FunctionData& function, ValueId value) {
    return module.convention->result[function.class_of(value)];
}

/// What a call in the standard convention may change.
inline RegisterSet caller_saved(const ModuleData& module) {
    return module.target->all_registers() & ~module.convention->callee_saved;
}

/// What a call may change, if the instruction is one.
template <class Module, class Instruction>
RegisterSet clobbered_by(const Module& module, const Instruction& instruction) {
    if (!callee_of(instruction)) return is_call(instruction) ? caller_saved(module) : 0;
    const FunctionData& callee = module.functions[callee_of(instruction)];
    // Only on TM may the caller have no stack. It then sets the callee's stack pointer, which is lost to its values.
    const bool may_start_stack = callee.stacked && !module.target->isa;
    return callee.clobbers | (may_start_stack ? callee.reserved : 0);
}

/// What the instruction may change, itself or through its callee.
template <class Module, class Instruction>
RegisterSet changed_by(const Module& module, const Instruction& instruction) {
    RegisterSet changed = clobbered_by(module, instruction);
    if (const Register* result = result_of(instruction)) changed |= only(result->number);
    if (const Operation* operation = as<Operation>(instruction)) changed |= operation->opcode->also_changes;
    return changed;
}

/// Calls `visitor(operand, number)` with the register that the convention gives to each argument or parameter.
template <class Operands, class Visitor>
void in_standard_order(const ModuleData& module, const FunctionData& function, Operands& operands, Visitor&& visitor) {
    ByClass<std::size_t> used;
    for (auto& operand : operands) {
        const RegisterClass which = function.class_of(operand.value);
        visitor(operand, module.convention->arguments[which][used[which]]);
        ++used[which];
    }
}

/// Whether the block's last call can return straight to where the block would then jump.
template <class Block>
bool jumps_by_returning(const Target& target, const Block& block) {
    const bool ends_with_call = !block.instructions.empty() && as<Call>(block.instructions.back());
    return target.returns_anywhere && ends_with_call && as<Jump>(block.terminator);
}

/// Calls `visitor` on each register that a function receives: its parameters and its return address.
template <class Function, class Visitor>
void for_each_incoming(Function& function, Visitor&& visitor) {
    for (auto& parameter : function.parameters) visitor(parameter);
    if (function.link) visitor(function.link);
}

/// Calls `visitor(operand, number)` on each register that a call or a return must have in one particular place.
template <class Module, class Instruction, class Visitor>
void for_each_fixed_use(const Module& module, const FunctionData& function, Instruction& instruction,
                        Visitor&& visitor) {
    const auto pass_arguments = [&](auto& call) {
        if (!call.callee) return in_standard_order(module, function, call.arguments, visitor);
        const FunctionData& callee = module.functions[call.callee];
        for (std::size_t i = 0; i < call.arguments.size(); ++i) visitor(call.arguments[i], callee.parameters[i].number);
    };
    if (auto* call = as<Call>(instruction)) pass_arguments(*call);
    if (auto* call = as<TailCall>(instruction)) {
        pass_arguments(*call);
        if (call->link) visitor(call->link, module.functions[call->callee].link.number);
    }
    auto* leave = as<Return>(instruction);
    if (leave && leave->value) visitor(leave->value, result_register(module, function, leave->value.value));
}

}  // namespace cminus::mir
