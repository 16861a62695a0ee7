// Finding calls, and inlining a choice of them.
#pragma once

#include <functional>

#include "ir/analysis/call_graph.hpp"
#include "ir/ssa/ssa.hpp"

namespace cminus::tac {

/// Removes the others, which must not be called from these, and numbers these afresh.
template <class BlockType>
void keep_functions(ModuleOf<BlockType>& module, const IdVector<FunctionId, bool>& kept) {
    auto old = std::exchange(module.functions, {});
    IdVector<FunctionId, FunctionId> new_id(old.size());
    for (const FunctionId id : old.ids()) {
        if (kept[id]) new_id[id] = module.functions.add(std::move(old[id]));
    }
    module.entry = new_id[module.entry];
    for (auto& function : module.functions) {
        for (const BlockId block : function.order) {
            for (Instruction& instruction : function[block].instructions) {
                if (auto* call = get_if<Call>(&instruction.operation)) call->callee = new_id[call->callee];
            }
        }
    }
}

}  // namespace cminus::tac

namespace cminus::ssa {

struct CallPlace {
    FunctionId caller;
    Instruction* call;
};

/// The calls of each function. They point into the module's blocks.
IdVector<FunctionId, std::vector<CallPlace>> find_calls(Module& module);

/// Whether the callee's local arrays may move into the caller's frame. They would stay there during any recursion that
/// the caller starts, and the stack would overflow sooner than it did.
bool slots_may_move(const Function& callee, FunctionId caller, const CallGraph& calls);

/// Inlines, for each call, the body that `choose` gives: null to leave the call, and never the caller itself. False if
/// every call was left. The bodies never run at the same time, so they share their slots.
bool inline_calls(Function& caller, const std::function<const Function*(BlockId, const Instruction& call)>& choose);

}  // namespace cminus::ssa
