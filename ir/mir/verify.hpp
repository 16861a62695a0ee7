// The rules of `mir` at each of its stages. Right after allocation they include the symbolic check of
// check_allocation.hpp.
#pragma once

#include <string>
#include <vector>

#include "ir/mir/mir.hpp"

namespace cminus::mir {

/// Lists what is wrong.
std::vector<std::string> verify(const Module& module);

}  // namespace cminus::mir
