#include "passes/edit/allocation.hpp"

#include "passes/edit/frames.hpp"
#include "passes/edit/machine.hpp"

namespace cminus::mir {

Allocated begin_allocation(LaidOut module) {
    return to_stage<Allocated>(std::move(module),
                               [](const FunctionData&, BlockId, std::vector<VirtualInstruction>& old) {
                                   std::vector<AllocatedInstruction> code;
                                   code.reserve(old.size());
                                   for (VirtualInstruction& one : old)
                                       code.push_back({std::move(one.node), one.position, one.comment});
                                   return code;
                               });
}

void use_standard_convention(const ModuleData& module, FunctionData& function) {
    const Convention& convention = *module.convention;
    ByClass<std::size_t> used;
    for (Register& parameter : function.parameters) {
        const RegisterClass which = function.class_of(parameter.value);
        parameter.number = convention.arguments[which][used[which]];
        ++used[which];
    }
    if (function.link) function.link.number = convention.link;
    function.clobbers = module.target->all_registers() & ~convention.callee_saved;
}

AllocatedInstruction move_value(ValueId value, int to, int from, Position position) {
    return {Move{{value, to}, {value, from}}, position};
}

AllocatedInstruction spill_value(FunctionData& function, Register value, Position position) {
    return {Spill{value, home_of(function, value.value)}, position};
}

AllocatedInstruction reload_value(FunctionData& function, Register value, Position position) {
    if (function.is_constant(value.value)) return {LoadConstant{value}, position};
    return {Reload{value, home_of(function, value.value)}, position};
}

void return_through_memory(FunctionData& function, Return& leave) {
    leave.saved_link = {home_of(function, leave.link.value)};
    leave.link = {};
}

}  // namespace cminus::mir
