// A function's loops, once `shape-loops` has run.
#pragma once

#include "ir/analysis/loops.hpp"
#include "ir/ssa/ssa.hpp"

namespace cminus::ssa {

struct ControlFlow {
    explicit ControlFlow(const Function& function) : graph(function), dominators(graph), loops(graph, dominators) {}

    Graph graph;
    Dominators dominators;
    Loops loops;
};

/// Each loop must have a preheader, which is its only way in and ends in a jump, and a single latch.
class LoopNest : public ControlFlow {
public:
    explicit LoopNest(const Function& function) : ControlFlow(function) {}

    BlockId preheader(LoopId loop) const;
    BlockId latch(LoopId loop) const { return loops[loop].latches.front(); }
    /// Whether a block of the loop runs in every iteration that is completed.
    bool runs_every_time(LoopId loop, BlockId block) const { return dominators.dominates(block, latch(loop)); }
};

IdVector<FunctionId, LoopNest> loop_nests(const Module& module);

/// Whether a call runs in every iteration. Values that live through such a loop are kept in memory as a rule.
bool always_calls(const Function& function, const LoopNest& nest, LoopId loop);

}  // namespace cminus::ssa
