// Removes the functions that no chain of calls from the entry or from C reaches (dead function elimination).
//
//     main: call used()    =>    main: call used()
//     used: return               used: return
//     spin: call spin()
#include "ir/analysis/call_graph.hpp"
#include "passes/edit/calls.hpp"
#include "passes/pass.hpp"

namespace cminus::ssa {

Changed remove_unused_functions(Module& module, Context& context) {
    std::vector<FunctionId> roots;
    for (const FunctionId id : module.functions.ids()) {
        if (module.is_root(id)) roots.push_back(id);
    }
    const IdVector<FunctionId, bool> used = CallGraph(module).reachable_from(std::move(roots));
    for (const FunctionId id : used.ids()) {
        const Function& function = module.functions[id];
        if (!used[id]) context.remarks.done(function.position, "'", function.name, "' is never called");
    }
    keep_functions(module, used);
    return changed_if(module.functions.size() < used.size());
}

}  // namespace cminus::ssa
