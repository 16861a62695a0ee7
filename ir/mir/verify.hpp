#pragma once

#include <string>
#include <vector>

#include "ir/mir/mir.hpp"

namespace cminus::mir {

/// What is wrong with the module, if anything: the first problem of each function. An allocation is checked too.
template <AnyModule Module>
std::vector<std::string> verify(const Module& module);

}  // namespace cminus::mir
