// SSA form can be far larger than the code that it is made from. If each arm of a long `else if` chain assigns a
// variable of its own, each variable needs a phi at every join outside its arm, and n arms need n * n / 2 phis. This
// finds the variables that are better left in memory. No function of an ordinary size has any.
#pragma once

#include <vector>

#include "ir/ssa/ssa.hpp"

namespace cminus::ssa {

/// Each variable is given as the blocks that assign it. The result says, for each, whether it needs too many phis. The
/// phis of all the others together grow only in step with the function.
std::vector<bool> need_too_many_phis(const Function& function, const std::vector<std::vector<BlockId>>& variables);

}  // namespace cminus::ssa
