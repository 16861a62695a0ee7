#pragma once

#include <string>
#include <vector>

#include "ir/ast/ast.hpp"

namespace cminus::ast {

/// What is wrong with the module; nothing if all is well.
std::vector<std::string> verify(const Module& module);
inline std::vector<std::string> verify(const Parsed& parsed) { return verify(Module{parsed}); }

}  // namespace cminus::ast
