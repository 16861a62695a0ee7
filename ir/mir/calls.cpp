#include "ir/mir/calls.hpp"

#include <algorithm>

namespace cminus::mir {
namespace {

IdVector<FunctionId, std::vector<FunctionId>> list_callees(const Module& module) {
    IdVector<FunctionId, std::vector<FunctionId>> callees;
    for (const Function& function : module.functions) {
        std::vector<FunctionId>& called = callees[callees.add({})];
        for (const BlockId block : function.order) {
            for_each_instruction(function[block], [&](const Instruction& instruction) {
                if (instruction.is_call()) called.push_back(instruction.callee());
            });
        }
    }
    return callees;
}

}  // namespace

Calls::Calls(const Module& module) : CallGraph(list_callees(module)), uses_stack_(module.functions.size()) {
    const auto callee_uses_stack = [&](FunctionId callee) { return uses_stack(callee); };
    for (const FunctionId id : bottom_up()) {
        uses_stack_[id] = module.functions[id].stacked || std::ranges::any_of(callees(id), callee_uses_stack);
    }
}

std::vector<std::vector<FunctionId>> Calls::cycles_bottom_up() const {
    std::vector<std::vector<FunctionId>> cycles;
    for (const FunctionId function : bottom_up()) {
        if (cycles.empty() || !in_one_cycle(cycles.back().front(), function)) cycles.emplace_back();
        cycles.back().push_back(function);
    }
    return cycles;
}

void use_standard_convention(Function& function, Layout layout) {
    int number = 0;
    for (Register& parameter : function.parameters) parameter.number = number++;
    if (function.link) function.link.number = layout == Layout::book ? 0 : static_cast<int>(max_register_arguments);
    function.clobbers = all_registers;
}

}  // namespace cminus::mir
