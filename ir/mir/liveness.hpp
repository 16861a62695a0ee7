// What is live in `mir`: values until frames are placed, and real registers from allocation on.
#pragma once

#include "ir/analysis/live_sets.hpp"
#include "ir/mir/mir.hpp"

namespace cminus::mir {

/// Constants are never live. Parameters and the return address are live into the entry if they are used.
LiveSets live_values(const Function& function, const Graph& graph);

/// The real registers that are live before an instruction, given those that are live after it.
RegisterSet live_before(const Instruction& instruction, RegisterSet after);

class LiveRegisters {
public:
    explicit LiveRegisters(const Function& function);

    RegisterSet live_in(BlockId block) const { return live_in_[block]; }
    /// After the block's terminator.
    RegisterSet live_out(const Block& block) const;

private:
    IdVector<BlockId, RegisterSet> live_in_;
};

}  // namespace cminus::mir
