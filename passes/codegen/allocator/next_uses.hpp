// How soon each value will next be wanted in a register.
//
// Across branches a plain distance misleads: the nearest use may be on a path that is hardly ever taken. So a use `n`
// instructions ahead has the urgency 0.98^n, and a branch averages the urgencies of its ways by their frequencies. A
// use in the loop at hand then outranks one just after it. Only the most urgent few are tracked, so the cost is linear.
#pragma once

#include <span>
#include <vector>

#include <boost/container/static_vector.hpp>
#include "passes/codegen/allocator/plan.hpp"

namespace cminus::mir::allocator {

class NextUses {
public:
    struct Urgency {
        ValueId value;
        float level;  ///< From 0 to 1. It also serves as the chance that keeping the value saves a load.
    };
    /// Times count instructions from the start of the block.
    static constexpr float distant = 1e7F, never = 1e8F;

    explicit NextUses(const Analyses& analyses);

    /// The most urgent first.
    std::span<const Urgency> at_start(BlockId block) const {
        return {at_start_[block].data(), at_start_[block].size()};
    }
    float urgency(BlockId block, ValueId value) const;
    float first_time(BlockId block, ValueId value) const { return time_of(urgency(block, value)); }

    /// For each instruction in turn, the time of the next use of each value that it reads and then of the one it
    /// writes.
    std::span<const float> times(BlockId block) const { return times_[block]; }

    bool is_used_in(LoopId loop, ValueId value) const;

private:
    static constexpr std::size_t most_tracked = 20;
    /// With room for those of both ways of a branch.
    using Urgencies = boost::container::static_vector<Urgency, 2 * most_tracked>;

    static float time_of(float level);
    template <class Instruction>
    bool empties_registers(const Instruction& instruction) const {
        return is_call(instruction) && analyses_.preserved_by(instruction) == 0;
    }
    Urgencies at_end(BlockId block);
    void note_early_uses(BlockId block);
    void propagate(BlockId block);
    void note_times(BlockId block);

    struct Summary {
        std::size_t own_uses = 0;  ///< How many of the urgencies at its start come from the block itself.
        float passes_on = 0;       ///< The factor on those that come from its end.
    };
    struct Next {
        BlockId block;
        float time = 0;
        std::size_t barriers = 0;
    };

    const Analyses& analyses_;
    IdVector<BlockId, boost::container::static_vector<Urgency, most_tracked>> at_start_;
    IdVector<BlockId, Summary> summaries_;
    IdVector<BlockId, std::vector<float>> times_;
    std::vector<std::pair<ValueId, LoopId>> loop_uses_;  ///< Sorted.
    IdVector<ValueId, float> sums_;
    IdVector<ValueId, Next> next_;
};

/// A return can read its address from memory as cheaply as from a register.
template <class Instruction>
bool wants_register(const Instruction& instruction, const Register& used) {
    const Return* leave = as<Return>(instruction);
    const bool is_return_address = leave && &used == &leave->link;
    return used.value && !is_return_address;
}

}  // namespace cminus::mir::allocator
