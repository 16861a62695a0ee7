#pragma once

#include <string>
#include <vector>

#include "ir/tac/tac.hpp"

namespace cminus::tac {

/// What is wrong with the module, if anything. It may be broken in any way at all.
std::vector<std::string> verify(const Module& module);

}  // namespace cminus::tac
