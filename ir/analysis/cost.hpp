// Estimates for the passes that trade size for speed: how large code will be, and how often it will run.
#pragma once

#include <functional>

#include "ir/analysis/call_graph.hpp"
#include "ir/ssa/loop_nest.hpp"

namespace cminus::ssa {

/// In TM instructions.
int size_of(const Block& block);
int size_of(const Function& function, std::span<const BlockId> blocks);
inline int size_of(const Function& function) { return size_of(function, function.order); }

/// Runs of each block for one run of the function: a loop multiplies, and an unlikely edge divides.
IdVector<BlockId, double> estimate_runs(const Function& function, const ControlFlow& flow);

/// Runs of each block for one run of the program.
IdVector<FunctionId, IdVector<BlockId, double>> estimate_runs(const Module& module, const CallGraph& calls);

/// A loop with no loop inside it that is expected to run.
struct HotLoop {
    FunctionId function;
    LoopId loop;
    int size;
    double runs;

    double runs_per_instruction() const { return runs / size; }
};

/// Offers each hot loop to a pass that copies loops, best first, and then repairs the functions in which `copy` said
/// that it had done so. False if nothing changed.
bool copy_hot_loops(Module& module, const std::function<bool(Function&, const LoopNest&, const HotLoop&)>& copy);

}  // namespace cminus::ssa
