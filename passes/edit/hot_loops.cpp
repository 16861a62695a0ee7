#include "passes/edit/hot_loops.hpp"

#include <set>

#include "passes/edit/repair.hpp"

namespace cminus::ssa {

bool copy_hot_loops(Module& module, const Costs& costs,
                    const std::function<bool(Function&, const LoopNest&, const HotLoop&)>& copy) {
    constexpr double cold_share = 1.0 / 8;  // Of the runs of the loop or function around it.
    const IdVector<FunctionId, LoopNest> nests = loop_nests(module);
    std::vector<HotLoop> best_first;
    const auto runs = estimate_runs(module, CallGraph(module), nests);
    for (const FunctionId function : module.functions.ids()) {
        const LoopNest& nest = nests[function];
        for (const LoopId id : nest.loops.ids()) {
            const Loop& loop = nest.loops[id];
            const double trips = runs[function][loop.header];
            const BlockId around = loop.parent ? nest.loops[loop.parent].header : module.functions[function].entry();
            const bool is_cold = trips <= runs[function][around] * cold_share;
            if (!loop.innermost() || is_cold) continue;
            const int size = 1 + size_of(module.functions[function], nest.loops.blocks(id), costs);
            best_first.push_back({function, id, size, trips});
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
