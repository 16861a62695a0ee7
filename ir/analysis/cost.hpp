// Estimates for the passes that trade size for speed: how large code will be, and how often it will run.
#pragma once

#include "ir/analysis/call_graph.hpp"
#include "ir/analysis/loop_nest.hpp"
#include "ir/target.hpp"

namespace cminus::ssa {

/// In the target's instructions.
int size_of(const Block& block, const Costs& costs);
int size_of(const Function& function, std::span<const BlockId> blocks, const Costs& costs);
inline int size_of(const Function& function, const Costs& costs) { return size_of(function, function.order, costs); }

/// Runs of each block for one run of the function, by ir/analysis/frequencies.hpp.
IdVector<BlockId, double> estimate_runs(const Function& function, const ControlFlow& flow);

/// Runs of each block for one run of the program.
IdVector<FunctionId, IdVector<BlockId, double>> estimate_runs(const Module& module, const CallGraph& calls);
/// The same, for a pass that has found the loops already.
IdVector<FunctionId, IdVector<BlockId, double>> estimate_runs(const Module& module, const CallGraph& calls,
                                                              const IdVector<FunctionId, LoopNest>& nests);

}  // namespace cminus::ssa
