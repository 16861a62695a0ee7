// What every register allocator does.
#pragma once

#include <span>
#include <vector>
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

/// A value on its way to a register: from another, or with `no_register` from its home.
struct Shipment {
    ValueId value;
    int to, from;
};

/// Appends code that makes all the shipments as if at once. A cycle of moves is broken through the slot `spare`, which
/// is made when it is first needed. That costs no more than a spare register would.
void ship(FunctionData& function, std::span<const Shipment> shipments, SlotId& spare, Position position,
          std::vector<AllocatedInstruction>& code);

/// Makes a return take its address straight from the slot where it was spilled.
void return_through_memory(FunctionData& function, Return& leave);

}  // namespace cminus::mir
