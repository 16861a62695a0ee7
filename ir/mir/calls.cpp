#include "ir/mir/calls.hpp"

#include <algorithm>

namespace cminus::mir {

void Calls::spread_use_of_stack() {
    const auto callee_uses_stack = [&](FunctionId callee) { return uses_stack(callee); };
    for (const FunctionId id : bottom_up()) {
        if (std::ranges::any_of(callees(id), callee_uses_stack)) uses_stack_[id] = true;
    }
}

}  // namespace cminus::mir
