#pragma once

#include <string>
#include <vector>

#include "ir/typed/typed.hpp"

namespace cminus::typed {

/// What is wrong with the module; nothing if all is well.
std::vector<std::string> verify(const Mixed& module);

}  // namespace cminus::typed
