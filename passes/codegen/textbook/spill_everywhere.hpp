// What the textbook's allocators share. Each only chooses registers, or else values to spill. A spilled value is loaded
// before each use and stored after each definition. Those need registers too, if briefly, so the allocator runs again.
//
// Calls keep to the standard convention. A value that lives through one needs a register that the callee saves, and on
// a machine without any it is spilled before the allocator sees it. A constant is made afresh for each use.
#pragma once

#include "ir/mir/mir.hpp"
#include "passes/codegen/textbook/live_ranges.hpp"
#include "passes/pass.hpp"

namespace cminus::mir {

Allocated allocate_in_rounds(LaidOut source, const Allocator& allocator, Remarks& remarks);

}  // namespace cminus::mir
