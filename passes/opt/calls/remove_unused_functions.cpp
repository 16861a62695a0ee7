// Removes the functions that no chain of calls from the entry reaches (dead function elimination).
//
//     main: call used()    =>    main: call used()
//     used: return               used: return
//     spin: call spin()
#include "ir/analysis/call_graph.hpp"
#include "ir/ssa/traverse.hpp"
#include "passes/pass.hpp"

namespace cminus::ssa {

Changed remove_unused_functions(Module& module, Context& context) {
    const IdVector<FunctionId, bool> used = CallGraph(module).reachable_from(module.entry);
    IdVector<FunctionId, Function> old = std::exchange(module.functions, {});
    IdVector<FunctionId, FunctionId> new_id(old.size());
    for (const FunctionId id : old.ids()) {
        if (used[id]) {
            new_id[id] = module.functions.add(std::move(old[id]));
        } else {
            context.remarks.done(old[id].position, "'", old[id].name, "' is never called");
        }
    }
    module.entry = new_id[module.entry];
    for (Function& function : module.functions) {
        for_each_instruction(function, [&](Instruction& instruction) {
            if (auto* call = get_if<Call>(&instruction.operation)) call->callee = new_id[call->callee];
        });
    }
    return changed_if(module.functions.size() < old.size());
}

}  // namespace cminus::ssa
