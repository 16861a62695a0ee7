#include "passes/edit/allocation.hpp"

#include <algorithm>
#include <limits>

#include "ir/mir/calls.hpp"
#include "passes/edit/frames.hpp"
#include "passes/edit/machine.hpp"
#include "passes/edit/parallel_copy.hpp"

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
    in_standard_order(module, function, function.parameters,
                      [](Register& parameter, int number) { parameter.number = number; });
    if (function.link) function.link.number = module.convention->link;
    function.clobbers = caller_saved(module);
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

void ship(FunctionData& function, std::span<const Shipment> shipments, SlotId& spare, Position position,
          std::vector<AllocatedInstruction>& code) {
    constexpr int memory = std::numeric_limits<RegisterSet>::digits;
    std::vector<Assignment<int>> moves;
    for (const auto& [value, to, from] : shipments) {
        if (from != no_register && from != to) moves.push_back({to, from});
    }

    RegisterSet filled = 0;
    const auto copy = [&](int to, int from) {
        if (to == memory) {
            const auto waits_for_it = [&](const Shipment& one) {
                return one.from == from && !contains(filled, one.to);
            };
            if (!spare) spare = function.slots.add({"spare"});
            code.push_back({Spill{{std::ranges::find_if(shipments, waits_for_it)->value, from}, spare}, position});
            return;
        }
        const ValueId value = std::ranges::find(shipments, to, &Shipment::to)->value;
        code.push_back(from == memory ? AllocatedInstruction{Reload{{value, to}, spare}, position}
                                      : move_value(value, to, from, position));
        filled |= only(to);
    };
    sequence(moves, copy, [&](int) { return memory; });

    for (const auto& [value, to, from] : shipments) {
        if (from == no_register) code.push_back(reload_value(function, {value, to}, position));
    }
}

void return_through_memory(FunctionData& function, Return& leave) {
    if (!leave.link) return;
    leave.saved_link = {home_of(function, leave.link.value)};
    leave.link = {};
}

}  // namespace cminus::mir
