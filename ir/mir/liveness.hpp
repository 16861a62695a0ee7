// Liveness of values before frames are placed, and of real registers after that.
#pragma once

#include "ir/analysis/def_use.hpp"
#include "ir/analysis/live_sets.hpp"
#include "ir/mir/mir.hpp"

namespace cminus::mir {

/// Constants are never live, since they can be made again.
template <class Function>
LiveSets live_values(const Function& function, const Graph& graph) {
    Occurrences occurrences(function.values.size());
    for (const BlockId block : graph.reverse_postorder()) {
        for_each_instruction(function[block], [&](const auto& instruction) {
            if (only_carries(instruction)) return;
            for_each_use(instruction, [&](Register used) {
                if (used.value && !function.is_constant(used.value)) occurrences.use(used.value, block);
            });
            const Register* result = result_of(instruction);
            if (result && result->value) occurrences.define(result->value, block);
        });
    }
    return {graph, std::move(occurrences)};
}

/// Before allocation. Constants and base registers are left out.
inline DefUses def_uses(const FunctionOf<VirtualInstruction>& function) {
    DefUses code(function.values.size(), function.blocks.size());
    for (const Register parameter : function.parameters) code.parameters.push_back(parameter.value);
    code.parameters.insert(code.parameters.end(), function.memory_parameters.begin(), function.memory_parameters.end());
    if (function.link) code.parameters.push_back(function.link.value);
    for (const BlockId block : function.order) {
        for_each_instruction(function[block], [&](const auto& instruction) {
            DefUse one;
            if (const Register* result = result_of(instruction)) one.defined = result->value;
            for_each_use(instruction, [&](Register used) {
                if (used.value && !function.is_constant(used.value)) one.used.push_back(used.value);
            });
            one.is_copy = as<Operation>(instruction) && as<Operation>(instruction)->is_copy() && !one.used.empty();
            code.blocks[block].push_back(std::move(one));
        });
    }
    return code;
}

template <class Instruction>
RegisterSet live_before(const Instruction& instruction, RegisterSet live_after) {
    RegisterSet live = live_after;
    if (const Register* result = result_of(instruction)) live &= ~only(result->number);
    for_each_use(instruction, [&](Register used) { live |= only(used.number); });
    return live | bases_of(instruction);
}

RegisterSet live_at_start(const Framed::Block& block, RegisterSet live_at_end);

/// The registers that are live at the end of each block.
IdVector<BlockId, RegisterSet> live_registers(const Framed::Function& function);

}  // namespace cminus::mir
