#pragma once

#include <string>
#include <vector>

#include "ir/tokens/tokens.hpp"

namespace cminus::tokens {

/// What is wrong with the module; nothing if all is well.
std::vector<std::string> verify(const Module& module);

}  // namespace cminus::tokens
