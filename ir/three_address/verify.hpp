#pragma once

#include <string>
#include <vector>

#include "ir/ssa/ssa.hpp"

namespace cminus::tac {

/// What is wrong with the module, if anything. It may be broken in any way at all.
std::vector<std::string> verify(const Module& module);

}  // namespace cminus::tac

namespace cminus::ssa {

std::vector<std::string> verify(const Module& module);

}  // namespace cminus::ssa
