// Finds the pure functions: those whose outcome depends on their arguments alone, and that change nothing.
//
// Such a function may still fault, or never return. So a call of it may be left out only if the same call has already
// been made, and may be made earlier only if it was sure to come next.
#pragma once

#include "ir/analysis/call_graph.hpp"
#include "ir/ssa/ssa.hpp"

namespace cminus::ssa {

IdVector<FunctionId, bool> find_pure_functions(const Module& module, const CallGraph& calls);

}  // namespace cminus::ssa
