// The global register allocator. It takes five decisions in turn, each in a file of allocator/: which values are in
// registers where, when the others are stored, which register each one gets, which words of the frame the stored ones
// get, and what moves that leaves to be made.
//
// Callees are allocated before their callers. A function that is not recursive takes its parameters in whichever
// registers suit it, and its callers keep their values in those that it turns out not to touch.

#include <map>
#include "ir/mir/calls.hpp"
#include "passes/back/allocator/plan.hpp"
#include "passes/pass.hpp"

namespace cminus::mir {
namespace {

RegisterSet changed_registers(const Module& module, const Function& function) {
    RegisterSet changed = only(result_register);
    for_each_incoming(function, [&](Register incoming) { changed |= only(incoming.number); });
    for (const BlockId block : function.order) {
        for_each_instruction(function[block], [&](const Instruction& instruction) {
            if (instruction.writes_r()) changed |= only(instruction.r.number);
            if (instruction.is_call()) changed |= module.functions[instruction.callee()].clobbers;
        });
    }
    return changed;
}

/// For each function and parameter, how many calls pass it the result of the call just before.
using ChainedCalls = IdVector<FunctionId, std::map<std::size_t, int>>;

ChainedCalls count_chained_calls(const Module& module) {
    ChainedCalls chained(module.functions.size());
    for (const Function& function : module.functions) {
        for (const BlockId block : function.order) {
            ValueId latest_result;
            for (const Instruction& call : function[block].instructions) {
                if (!call.is_call()) continue;
                const auto argument = std::ranges::find(call.arguments, latest_result, &Register::value);
                if (latest_result && argument != call.arguments.end())
                    ++chained[call.callee()][argument - call.arguments.begin()];
                latest_result = call.r.value;
            }
        }
    }
    return chained;
}

/// A parameter that arrives where results do saves a move at each chained call.
void wish_for_chained_calls(const Function& function, const std::map<std::size_t, int>& chained, Plan& plan) {
    for (const auto& [parameter, calls] : chained) {
        if (function.parameters[parameter].number != no_register) continue;
        const StayId arrival = plan.blocks[function.entry()].at_start[parameter];
        plan.wishes.insert(plan.wishes.end(), calls, {arrival, result_register});
    }
}

void remark_on_reloads(const Subject& subject, const Plan& plan, Remarks& remarks) {
    const Function& function = subject.function;
    bool spills = false;
    for (const Stay& stay : plan.stays) {
        if (stay.origin != Stay::Origin::reloaded || function.is_constant(stay.value)) continue;
        spills = true;
        if (!subject.loops.loop_of(stay.block)) continue;
        remarks.missed(function[stay.block].terminator.position, "'", function.values[stay.value].name,
                       "' is loaded inside a loop, for want of a register");
    }
    if (!spills && function.link)
        remarks.done(function.position, "'", function.name, "' keeps its values in registers");
}

}  // namespace

Changed allocate_registers(Module& module, Context& context) {
    const Calls calls(module);
    const ChainedCalls chained = count_chained_calls(module);
    for (const FunctionId id : module.functions.ids()) {
        if (calls.recursive(id)) use_standard_convention(module.functions[id], module.layout);
    }
    for (const FunctionId id : calls.bottom_up()) {
        Function& function = module.functions[id];
        const Subject subject(module, function);
        Plan plan = choose_residents(subject);
        wish_for_chained_calls(function, chained[id], plan);
        place_stores(subject, plan);
        colour_stays(subject, plan);
        remark_on_reloads(subject, plan, context.remarks);
        share_homes(subject, plan, function);
        carry_out(subject, plan, function);
        if (!calls.recursive(id)) function.clobbers = changed_registers(module, function);
    }
    module.stage = Stage::allocated;
    return Changed::yes;
}

}  // namespace cminus::mir
