#include "ir/ssa/loop_nest.hpp"

#include "passes/edit/edit.hpp"

namespace cminus::ssa {

LoopNest::LoopNest(Function& function) : ControlFlow(function) {
    const std::size_t block_count = function.blocks.size();
    std::vector<BlockId> entries;
    for (const LoopId id : loops.ids()) {
        const Loop& loop = loops[id];
        entries.clear();
        for (const BlockId from : graph.predecessors(loop.header)) {
            if (!loops.contains(id, from)) entries.push_back(from);
        }
        if (entries.size() > 1 || !is<Jump>(function[entries[0]].terminator)) {
            funnel(function, entries, loop.header, "preheader");
        }
        if (loop.latches.size() > 1) funnel(function, loop.latches, loop.header, "latch");
    }
    reshaped_ = function.blocks.size() > block_count;
    if (reshaped_) {
        static_cast<ControlFlow&>(*this) = ControlFlow(function);
        function.order = graph.reverse_postorder();
    }
}

BlockId LoopNest::preheader(LoopId loop) const {
    const std::span<const BlockId> both = graph.predecessors(loops[loop].header);
    return both[0] == latch(loop) ? both[1] : both[0];
}

IdVector<FunctionId, LoopNest> shape_loops(Module& module) {
    IdVector<FunctionId, LoopNest> nests;
    for (Function& function : module.functions) nests.add(LoopNest(function));
    return nests;
}

bool always_calls(const Function& function, const LoopNest& nest, LoopId loop) {
    return std::ranges::any_of(nest.loops.blocks(loop), [&](BlockId block) {
        return nest.runs_every_time(loop, block) && std::ranges::any_of(function[block].instructions, is_call);
    });
}

}  // namespace cminus::ssa
