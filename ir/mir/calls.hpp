// Who calls whom in a `mir` module, and where a call's operands travel.
#pragma once

#include "ir/analysis/call_graph.hpp"
#include "ir/mir/mir.hpp"

namespace cminus::mir {

class Calls : public CallGraph {
public:
    explicit Calls(const Module& module);

    /// Whether its frame is on the stack, or it calls such a function through any chain.
    bool uses_stack(FunctionId function) const { return uses_stack_[function]; }

    /// The functions of each cycle together and the others singly, callees before their callers.
    std::vector<std::vector<FunctionId>> cycles_bottom_up() const;

private:
    IdVector<FunctionId, bool> uses_stack_;
};

/// Arguments in registers from 0 up, and the return address where the layout expects it.
void use_standard_convention(Function& function, Layout layout);

/// A call that is followed by a jump can return straight to the jump's target.
inline bool jumps_by_returning(const Block& block) {
    return block.terminator.kind == Kind::jump && !block.instructions.empty() && block.instructions.back().is_call();
}

/// Calls `visitor` on each register that a function receives: its parameters and its return address.
template <class FunctionType, class Visitor>
void for_each_incoming(FunctionType& function, Visitor&& visitor) {
    for (auto& parameter : function.parameters) visitor(parameter);
    if (function.link) visitor(function.link);
}

/// Calls `visitor(operand, number)` on each register that a call or a return must have in one particular place.
template <class Node, class Visitor>
void for_each_fixed_use(const Module& module, Node& instruction, Visitor&& visitor) {
    if (instruction.kind == Kind::returns && instruction.t) visitor(instruction.t, result_register);
    if (!instruction.is_call()) return;
    const Function& callee = module.functions[instruction.callee()];
    for (std::size_t i = 0; i < instruction.arguments.size(); ++i) {
        visitor(instruction.arguments[i], callee.parameters[i].number);
    }
    if (instruction.kind == Kind::tail_call) visitor(instruction.s, callee.link.number);
}

}  // namespace cminus::mir
