// One round of a textbook allocator: the live ranges that a function has once some of its values are in memory, and its
// code once they all have registers.
#pragma once

#include <map>

#include "ir/mir/mir.hpp"
#include "passes/codegen/textbook/live_ranges.hpp"

namespace cminus::mir {

/// The first live ranges are the values. After them come the carriers, each of which takes one value from memory to one
/// instruction, or back.
class Round {
public:
    Round(const Allocated& module, const Allocated::Function& function, const Graph& graph,
          const IdVector<ValueId, bool>& in_memory);

    const AllocationProblem& problem() const { return problem_; }

    /// Forbids each live range the registers that the calls within it change. Call it once the function is known to be
    /// small enough, and before allocating.
    void keep_clear_of_calls();

    /// The live range in which an instruction reads or writes a value. None if it needs none, because the value goes
    /// straight between memory and the register that a call or a return demands.
    ValueId range_read(const void* instruction, ValueId value) const { return range(instruction, value, value); }
    ValueId range_written(const void* instruction, ValueId value) const { return range(instruction, value, {}); }

private:
    ValueId range(const void* instruction, ValueId value, ValueId key) const;
    ValueId add_carrier(const void* instruction, ValueId value, ValueId key);
    void add_parameters();
    template <class Instruction>
    void add_instruction(BlockId block, const Instruction& instruction);

    const Allocated& module_;
    const Allocated::Function& function_;
    const IdVector<ValueId, bool>& in_memory_;
    AllocationProblem problem_;
    std::map<ValueId, int> carrier_counts_;
    /// By instruction and key. The key is the value that is read, or none for the result.
    std::map<std::pair<const void*, ValueId>, ValueId> carriers_;
};

/// Gives each operand its register, and adds the loads, the stores, and the moves that calls and returns need.
void apply_allocation(const Allocated& module, Allocated::Function& function, const Round& round,
                      const IdVector<ValueId, int>& registers);

}  // namespace cminus::mir
