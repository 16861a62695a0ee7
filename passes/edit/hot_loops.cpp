#include "passes/edit/hot_loops.hpp"

#include <set>

#include "passes/edit/repair.hpp"

namespace cminus::ssa {

bool copy_hot_loops(Module& module, const Costs& costs,
                    const std::function<bool(Function&, const LoopNest&, const HotLoop&)>& copy) {
    const IdVector<FunctionId, LoopNest> nests = loop_nests(module);
    std::vector<HotLoop> best_first;
    const auto runs = estimate_runs(module, CallGraph(module));
    for (const FunctionId function : module.functions.ids()) {
        const LoopNest& nest = nests[function];
        for (const LoopId id : nest.loops.ids()) {
            const Loop& loop = nest.loops[id];
            const double entered = runs[function][loop.header];
            if (!loop.innermost() || entered < runs[function][module.functions[function].entry()] || entered == 0)
                continue;
            const int size = 1 + size_of(module.functions[function], nest.loops.blocks(id), costs);
            best_first.push_back({function, id, size, entered});
        }
    }
    std::ranges::stable_sort(best_first, std::greater(), &HotLoop::runs_per_instruction);

    std::set<FunctionId> changed;
    for (const HotLoop& hot : best_first) {
        const bool copied = copy(module.functions[hot.function], nests[hot.function], hot);
        if (copied) changed.insert(hot.function);
    }
    for (const FunctionId function : changed) repair(module.functions[function]);
    return !changed.empty();
}

}  // namespace cminus::ssa
