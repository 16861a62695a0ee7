#include "ir/analysis/loop_nest.hpp"

#include "ir/ssa/traverse.hpp"

namespace cminus::ssa {

BlockId LoopNest::preheader(LoopId loop) const {
    const std::span<const BlockId> both = graph.predecessors(loops[loop].header);
    return both[0] == latch(loop) ? both[1] : both[0];
}

IdVector<FunctionId, LoopNest> loop_nests(const Module& module) {
    IdVector<FunctionId, LoopNest> nests;
    for (const Function& function : module.functions) nests.add(LoopNest(function));
    return nests;
}

bool always_calls(const Function& function, const LoopNest& nest, LoopId loop) {
    return std::ranges::any_of(nest.loops.blocks(loop), [&](BlockId block) {
        return nest.runs_every_time(loop, block) && std::ranges::any_of(function[block].instructions, is_call);
    });
}

}  // namespace cminus::ssa
