#include "passes/codegen/textbook/round.hpp"

#include "ir/mir/calls.hpp"
#include "ir/tac/names.hpp"

namespace cminus::mir {

Round::Round(const Allocated& module, const Allocated::Function& function, const Graph& graph,
             const IdVector<ValueId, bool>& in_memory)
    : module_(module),
      function_(function),
      in_memory_(in_memory),
      problem_{function.name, graph, DefUses(0, function.blocks.size())} {
    const IdVector<ValueId, std::string> names = tac::NameSpace().claim_all(function.values);
    for (const ValueId value : function.values.ids()) {
        problem_.ranges.add({names[value], usable_registers(module, function, function.class_of(value))});
    }
    add_parameters();
    for (const BlockId block : graph.reverse_postorder()) {
        for_each_instruction(function[block],
                             [&](const auto& instruction) { this->add_instruction(block, instruction); });
    }
    problem_.code.value_count = problem_.ranges.size();
}

ValueId Round::range(const void* instruction, ValueId value, ValueId key) const {
    if (!in_memory_[value]) return value;
    const auto found = carriers_.find({instruction, key});
    return found == carriers_.end() ? ValueId{} : found->second;
}

ValueId Round::add_carrier(const void* instruction, ValueId value, ValueId key) {
    const RegisterSet allowed = usable_registers(module_, function_, function_.class_of(value));
    ++carrier_counts_[value];
    const std::string name = problem_.ranges[value].name + "'" + std::to_string(carrier_counts_[value]);
    const ValueId carrier = problem_.ranges.add({name, allowed, unspillable});
    carriers_[{instruction, key}] = carrier;
    return carrier;
}

void Round::add_parameters() {
    const auto add = [&](ValueId value) {
        if (!in_memory_[value]) problem_.code.parameters.push_back(value);
    };
    std::ranges::for_each(function_.memory_parameters, add);
    for_each_incoming(function_, [&](Register incoming) {
        add(incoming.value);
        problem_.ranges[incoming.value].preferred = incoming.number;
    });
    // A return needs the result and the return address at once.
    if (function_.link) problem_.ranges[function_.link.value].allowed &= ~only(module_.convention->result.integer);
}

template <class Instruction>
void Round::add_instruction(BlockId block, const Instruction& instruction) {
    std::vector<DefUse>& code = problem_.code.blocks[block];
    const bool has_fixed_registers = is_call(instruction) || as<Return>(instruction);
    DefUse own;

    for_each_use(instruction, [&](Register used) {
        if (!used.value) return;
        problem_.ranges[used.value].spill_cost += function_[block].frequency;
        const bool needs_a_load = !range_read(&instruction, used.value) && !has_fixed_registers;
        if (needs_a_load) code.push_back({add_carrier(&instruction, used.value, used.value)});
        if (const ValueId read = range_read(&instruction, used.value)) own.used.push_back(read);
    });
    for_each_fixed_use(module_, function_, instruction,
                       [&](Register used, int number) { problem_.ranges[used.value].preferred = number; });

    const Register* result = result_of(instruction);
    const bool needs_a_store = result && in_memory_[result->value] && !has_fixed_registers;
    if (needs_a_store) add_carrier(&instruction, result->value, {});
    if (result) {
        LiveRange& range = problem_.ranges[result->value];
        range.spill_cost += function_[block].frequency;
        if (has_fixed_registers) range.preferred = result_register(module_, function_, result->value);
        own.defined = range_written(&instruction, result->value);
    }

    const Operation* operation = as<Operation>(instruction);
    own.is_copy = operation && operation->is_copy() && !own.used.empty();
    own.clobbered = clobbered_by(module_, instruction);
    code.push_back(own);
    if (needs_a_store) code.push_back({.used = {own.defined}});
}

void Round::keep_clear_of_calls() {
    const auto forbid_clobbered = [&](const DefUse& instruction, const std::set<ValueId>& live_after) {
        if (instruction.clobbered == 0) return;
        for (const ValueId survivor : live_after) {
            if (survivor != instruction.defined) problem_.ranges[survivor].allowed &= ~instruction.clobbered;
        }
    };
    for_each_with_live_values(problem_.graph, problem_.code, live_sets(problem_.graph, problem_.code),
                              forbid_clobbered);
}

}  // namespace cminus::mir
