#include "passes/codegen/textbook/spill_everywhere.hpp"

#include <fmt/format.h>

#include "ir/analysis/interference.hpp"
#include "ir/mir/calls.hpp"
#include "passes/codegen/textbook/round.hpp"
#include "passes/edit/allocation.hpp"
#include "passes/edit/frames.hpp"
#include "passes/edit/machine.hpp"

namespace cminus::mir {
namespace {

/// The values that no allocator gets a say on.
IdVector<ValueId, bool> find_values_in_memory(const Allocated& module, FunctionId id, const Calls& calls,
                                              const Graph& graph, Remarks& remarks) {
    const Allocated::Function& function = module.functions[id];
    IdVector<ValueId, bool> in_memory(function.values.size());
    for (const ValueId value : function.values.ids()) in_memory[value] = function.is_constant(value);
    // Every call of a recursive function then writes to the stack, so an overflow cannot go unnoticed.
    if (function.link && calls.recursive(id)) in_memory[function.link.value] = true;

    Round trial(module, function, graph, in_memory);
    constexpr std::size_t most_interferences = 4'000'000;
    if (count_interferences(graph, trial.problem().code, most_interferences) > most_interferences) {
        remarks.missed(function.position, "too many values of '", function.name,
                       "' are live at once, so all are spilled");
        return {function.values.size(), true};
    }

    trial.keep_clear_of_calls();
    IdVector<ValueId, bool> chosen = in_memory;
    for (const ValueId value : function.values.ids()) {
        const LiveRange& range = trial.problem().ranges[value];
        if (range.allowed != 0) continue;
        remarks.missed(function.position, "'", range.name, "' is spilled, since it lives through a call");
        chosen[value] = true;
    }
    return chosen;
}

std::string describe(const std::vector<Decision>& decisions) {
    std::string text;
    for (const auto& [step, range, detail] : decisions) text += fmt::format("    {} {}: {}\n", step, range, detail);
    return text;
}

void allocate(Allocated& module, FunctionId id, const Calls& calls, const Allocator& allocator, Remarks& remarks) {
    Allocated::Function& function = module.functions[id];
    remove_unreachable_blocks(function);
    const Graph graph(function);
    IdVector<ValueId, bool> in_memory = find_values_in_memory(module, id, calls, graph, remarks);

    for (int number = 1; true; ++number) {
        Round round(module, function, graph, in_memory);
        round.keep_clear_of_calls();
        const Allocation allocation = allocator(round.problem());
        remarks.phase(fmt::format("round {}", number), function.name, [&] { return describe(allocation.decisions); });
        if (allocation.spilled.empty()) {
            apply_allocation(module, function, round, allocation.registers);
            break;
        }
        for (const ValueId value : allocation.spilled) {
            remarks.missed(function.position, "'", round.problem().ranges[value].name,
                           "' is spilled, for want of a register");
            in_memory[value] = true;
        }
    }

    // The debugger can show a variable that is always in memory.
    for (Variable& variable : function.variables) {
        if (variable.value && in_memory[variable.value]) variable.slot = home_of(function, variable.value);
    }
}

}  // namespace

Allocated allocate_in_rounds(LaidOut source, const Allocator& allocator, Remarks& remarks) {
    Allocated module = begin_allocation(std::move(source));
    const Calls calls(module);
    for (Allocated::Function& function : module.functions) use_standard_convention(module, function);
    for (const FunctionId id : module.functions.ids()) allocate(module, id, calls, allocator, remarks);
    return module;
}

}  // namespace cminus::mir
