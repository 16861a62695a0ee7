// Gives values their slots, and slots their places in the frame.
#pragma once

#include "ir/mir/mir.hpp"

namespace cminus::mir {

/// The slot that keeps a value, made if it has none.
SlotId home_of(FunctionData& function, ValueId value);

/// Gives a slot the next words of the frame, unless it has its place already.
void place_slot(const ModuleData& module, FunctionData& function, SlotId slot);

/// The sum. Throws `Refusal` if no machine has that much memory.
Word more_memory(Word words, Word more, Position position);

}  // namespace cminus::mir
