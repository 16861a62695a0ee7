// Puts a function into SSA form, or back into it.
//
// This is what keeps the passes that duplicate code short. They copy blocks as they are, so that some values are
// assigned twice, and call `repair` once at the end.
#pragma once

#include "ir/ssa/ssa.hpp"

namespace cminus::ssa {

/// Gives each assignment of a value that has several a value of its own, and adds the phis that their uses need. Each
/// use must follow an assignment on every path. Drops unreachable blocks first.
void repair(Function& function);

}  // namespace cminus::ssa
