// Static single assignment form: `tac` in which each value has one definition, and that dominates its uses. Where paths
// meet, a phi picks the value by the edge that was taken. Every block can be reached from the entry.
#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include "ir/ssa/phi_inputs.hpp"
#include "ir/tac/tac.hpp"

namespace cminus::ssa {

using namespace tac;  // The instructions are the same; the three names below hide tac's.

struct Phi {
    using Input = PhiInput;

    ValueId result;
    PhiInputs inputs;  ///< One for each predecessor, in any order.
    Position position;

    Operand& from(BlockId block) { return inputs[block]; }
    const Operand& from(BlockId block) const { return inputs[block]; }
    bool operator==(const Phi&) const = default;
};

struct Block : tac::Block {
    std::vector<Phi> phis;  ///< All are read at once, before the instructions.
    bool operator==(const Block&) const = default;
};

using Function = FunctionOf<Block>;
using Module = ModuleOf<Block>;

}  // namespace cminus::ssa

namespace cminus::tac {

/// These let one template serve both forms of block.
inline std::span<const ssa::Phi> phis_of(const Block& /*block*/) { return {}; }
inline std::span<const ssa::Phi> phis_of(const ssa::Block& block) { return block.phis; }

}  // namespace cminus::tac
