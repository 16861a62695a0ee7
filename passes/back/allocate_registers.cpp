// The global register allocator. It takes five decisions in turn, each in a file of allocator/: which values are in
// registers where, when the others are stored, which register each one gets, which words of the frame the stored ones
// get, and what moves that leaves to be made.
//
// Callees are allocated before their callers. A function that is not recursive takes its parameters in whichever
// registers suit it, and its callers keep their values in those that it turns out not to touch.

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
    for (const FunctionId id : module.functions.ids()) {
        if (calls.recursive(id)) use_standard_convention(module.functions[id], module.layout);
    }
    for (const FunctionId id : calls.bottom_up()) {
        Function& function = module.functions[id];
        const Subject subject(module, function);
        Plan plan = choose_residents(subject);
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
