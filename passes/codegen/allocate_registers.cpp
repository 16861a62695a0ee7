// The global register allocator.
//
//     IN x                       IN r0:x
//     call y = f()       =>      spill r0:x to %x
//     ADD z, x, y                call r0:y = f()
//                                reload r1:x from %x
//                                ADD r0:z, r1:x, r0:y
//
// It has five phases, each in a file of allocator/. They decide which values are in registers where, when the others
// are stored, which register each one gets, which slots the stored ones share, and what moves that leaves to be made.
// `--dump-phases` shows the plan after each.
//
// They are no passes of their own, because a callee must go through all five before its caller starts on the first. A
// function that is not recursive takes its parameters in whichever registers suit it, and its callers keep their values
// in those that it turns out not to touch.
#include <map>

#include "ir/mir/calls.hpp"
#include "passes/codegen/allocator/plan.hpp"
#include "passes/edit/allocation.hpp"
#include "passes/pass.hpp"

namespace cminus::mir {
namespace {

using allocator::Analyses;
using allocator::Interval;
using allocator::Plan;

RegisterSet changed_registers(const Allocated& module, const Allocated::Function& function) {
    RegisterSet changed = 0;
    for (const RegisterClass which : register_classes) {
        if (module.convention->result[which] != no_register) changed |= only(module.convention->result[which]);
    }
    for_each_incoming(function, [&](Register incoming) { changed |= only(incoming.number); });
    for (const BlockId block : function.order) {
        for_each_instruction(function[block],
                             [&](const auto& instruction) { changed |= changed_by(module, instruction); });
    }
    return changed;
}

/// For each function and parameter, how many calls pass it the result of the call just before.
using ChainedCalls = IdVector<FunctionId, std::map<std::size_t, int>>;

ChainedCalls count_chained_calls(const Allocated& module) {
    ChainedCalls chained(module.functions.size());
    for (const Allocated::Function& function : module.functions) {
        for (const BlockId block : function.order) {
            ValueId latest_result;
            for (const AllocatedInstruction& instruction : function[block].instructions) {
                const Call* call = as<Call>(instruction);
                if (!call) continue;
                const auto argument = std::ranges::find(call->arguments, latest_result, &Register::value);
                if (call->callee && argument != call->arguments.end())
                    ++chained[call->callee][argument - call->arguments.begin()];
                latest_result = call->result.value;
            }
        }
    }
    return chained;
}

/// A caller may have reserved more registers than its callee, as one with a vectorised loop has.
IdVector<FunctionId, RegisterSet> find_reserved_by_callers(const Allocated& module, const Calls& calls) {
    IdVector<FunctionId, RegisterSet> reserved(module.functions.size());
    for (const FunctionId caller : module.functions.ids()) {
        for (const FunctionId callee : calls.callees(caller)) reserved[callee] |= module.functions[caller].reserved;
    }
    return reserved;
}

/// A parameter that arrives where results do saves a move at each chained call.
void prefer_result_register(const Analyses& analyses, const std::map<std::size_t, int>& chained, Plan& plan) {
    const Allocated::Function& function = analyses.function;
    for (const auto& [index, calls] : chained) {
        const Register parameter = function.parameters[index];
        if (parameter.number != no_register) continue;
        const allocator::IntervalId arrival = plan.blocks[function.entry()].at_start[index];
        plan.preferences.insert(plan.preferences.end(), calls,
                                {arrival, result_register(analyses.module, function, parameter.value)});
    }
}

void remark_on_reloads(const Analyses& analyses, const Plan& plan, Remarks& remarks) {
    const Allocated::Function& function = analyses.function;
    bool spills = false;
    for (const Interval& interval : plan.intervals) {
        if (interval.origin != Interval::Origin::reloaded || function.is_constant(interval.value)) continue;
        spills = true;
        if (!analyses.loops.loop_of(interval.block)) continue;
        remarks.missed(function[interval.block].terminator.position, "'", function.values[interval.value].name,
                       "' is loaded inside a loop, for want of a register");
    }
    if (!spills && (function.link || analyses.module.target->isa))
        remarks.done(function.position, "'", function.name, "' keeps its values in registers");
}

void allocate(const Allocated& module, Allocated::Function& function, const std::map<std::size_t, int>& chained,
              RegisterSet reserved_by_callers, Context& context) {
    const Analyses analyses(module, function);
    Plan plan = choose_spills(analyses);
    plan.reserved_by_callers = reserved_by_callers;
    const auto show = [&](std::string_view phase) {
        context.remarks.phase(phase, function.name, [&] { return describe(analyses, plan); });
    };
    prefer_result_register(analyses, chained, plan);
    show("choose-spills");
    place_stores(analyses, plan);
    show("place-stores");
    colour_intervals(analyses, plan);
    show("colour-intervals");
    share_slots(analyses, plan, function);
    show("share-slots");
    remark_on_reloads(analyses, plan, context.remarks);
    insert_moves(analyses, plan, function);
}

}  // namespace

Allocated allocate_registers(LaidOut source, Context& context) {
    Allocated module = begin_allocation(std::move(source));
    const Calls calls(module);
    const ChainedCalls chained = count_chained_calls(module);
    const IdVector<FunctionId, RegisterSet> reserved_by_callers = find_reserved_by_callers(module, calls);
    const auto has_fixed_convention = [&](FunctionId id) {
        return calls.recursive(id) || module.functions[id].native.keeps_c_convention;
    };
    for (const FunctionId id : module.functions.ids()) {
        Allocated::Function& function = module.functions[id];
        if (has_fixed_convention(id)) use_standard_convention(module, function);
        // If callers save what they need, and only where they must, a recursion's base case saves nothing.
        if (calls.recursive(id) && !function.native.keeps_c_convention)
            function.clobbers = module.target->all_registers();
    }
    for (const FunctionId id : calls.bottom_up()) {
        Allocated::Function& function = module.functions[id];
        allocate(module, function, chained[id], reserved_by_callers[id], context);
        if (!has_fixed_convention(id)) function.clobbers = changed_registers(module, function);
    }
    return module;
}

}  // namespace cminus::mir
