#include "ir/analysis/purity.hpp"

#include "ir/ssa/traverse.hpp"

namespace cminus::ssa {
namespace {

/// Leaving its calls aside. Its own arrays do not outlive a call, so it may use those.
bool keeps_to_itself(const Function& function) {
    const auto is_private = [](const Instruction& instruction) {
        if (const Address* address = address_of(instruction)) return is<SlotId>(address->base);
        const Operation& operation = instruction.operation;
        return !is<CallImport>(operation) && !is<Read>(operation) && !is<Write>(operation);
    };
    return std::ranges::all_of(
        function.order, [&](BlockId block) { return std::ranges::all_of(function[block].instructions, is_private); });
}

}  // namespace

/// Callees come first. The members of a cycle may all call each other, so they share one answer.
IdVector<FunctionId, bool> find_pure_functions(const Module& module, const CallGraph& calls) {
    IdVector<FunctionId, bool> pure(module.functions.size());
    for (const std::span<const FunctionId> cycle : calls.cycles_bottom_up()) {
        const auto is_harmless = [&](FunctionId callee) {
            return pure[callee] || calls.in_one_cycle(callee, cycle[0]);
        };
        const bool all_are_pure = std::ranges::all_of(cycle, [&](FunctionId id) {
            return keeps_to_itself(module.functions[id]) && std::ranges::all_of(calls.callees(id), is_harmless);
        });
        for (const FunctionId id : cycle) pure[id] = all_are_pure;
    }
    return pure;
}

}  // namespace cminus::ssa
