// What the textbook's allocators are asked, and what they answer. Each live range gets one register for all of its
// life, or none.
#pragma once

#include <functional>
#include <limits>
#include <string>

#include "ir/analysis/def_use.hpp"

namespace cminus::mir {

/// The spill cost of a live range that only carries a spilled value to or from one instruction.
constexpr float unspillable = std::numeric_limits<float>::infinity();

struct LiveRange {
    std::string name;
    RegisterSet allowed = 0;
    float spill_cost = 0;         ///< The loads and stores that it would need.
    int preferred = no_register;  ///< Where a call or a return wants it.

    /// Which of these it should take. There must be one.
    int pick_from(RegisterSet free) const {
        return preferred != no_register && contains(free, preferred) ? preferred : std::countr_zero(free);
    }
};

struct AllocationProblem {
    const std::string& function;
    const Graph& graph;
    DefUses code;
    IdVector<ValueId, LiveRange> ranges;
};

/// One step of an allocator, for a reader.
struct Decision {
    std::string step, range, detail;
};

struct Allocation {
    IdVector<ValueId, int> registers;
    std::vector<ValueId> spilled;
    std::vector<Decision> decisions;
};

using Allocator = std::function<Allocation(const AllocationProblem&)>;

}  // namespace cminus::mir
