#include "ir/mir/calls.hpp"

#include <algorithm>

namespace cminus::mir {

void Calls::spread_use_of_stack() {
    const auto callee_uses_stack = [&](FunctionId callee) { return uses_stack(callee); };
    for (const FunctionId id : bottom_up()) {
        if (std::ranges::any_of(callees(id), callee_uses_stack)) uses_stack_[id] = true;
    }
}

std::vector<std::vector<FunctionId>> Calls::cycles_bottom_up() const {
    std::vector<std::vector<FunctionId>> cycles;
    for (const FunctionId function : bottom_up()) {
        if (cycles.empty() || !in_one_cycle(cycles.back().front(), function)) cycles.emplace_back();
        cycles.back().push_back(function);
    }
    return cycles;
}

}  // namespace cminus::mir
