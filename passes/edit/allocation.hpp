// What every register allocator does.
#pragma once

#include "ir/mir/mir.hpp"

namespace cminus::mir {

/// The module in the type that can hold moves and spills. Its registers are still virtual.
Allocated begin_allocation(LaidOut module);

/// Gives the parameters and the return address the registers that the convention names.
void use_standard_convention(const ModuleData& module, FunctionData& function);

AllocatedInstruction move_value(ValueId value, int to, int from, Position position);

/// To the value's home.
AllocatedInstruction spill_value(FunctionData& function, Register value, Position position);

/// From the value's home, or afresh if it is a constant.
AllocatedInstruction reload_value(FunctionData& function, Register value, Position position);

/// Makes a return take its address straight from the slot where it was spilled.
void return_through_memory(FunctionData& function, Return& leave);

}  // namespace cminus::mir
