// What the passes that copy loops share.
#pragma once

#include <functional>

#include "ir/analysis/cost.hpp"

namespace cminus::ssa {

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
bool copy_hot_loops(Module& module, const Costs& costs,
                    const std::function<bool(Function&, const LoopNest&, const HotLoop&)>& copy);

}  // namespace cminus::ssa
