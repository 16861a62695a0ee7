// The loops that a pass can afford to work on.
#pragma once

#include <vector>

#include "ir/analysis/loop_nest.hpp"
#include "passes/pass.hpp"

namespace cminus::ssa {

/// Inner loops come first. A remark names each loop that is left out for being too tall.
inline std::vector<LoopId> workable_loops(const Function& function, const Loops& loops, Remarks& remarks) {
    std::vector<LoopId> workable;
    for (const LoopId loop : loops.ids()) {
        if (loops[loop].too_tall()) {
            remarks.missed(position_of(function[loops[loop].header].terminator),
                           "the loops in this one nest too deeply, so it is left alone");
        } else {
            workable.push_back(loop);
        }
    }
    return workable;
}

}  // namespace cminus::ssa
