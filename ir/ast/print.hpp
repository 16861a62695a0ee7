#pragma once

#include "ir/ast/ast.hpp"
#include "ir/listing.hpp"
#include "ir/tree.hpp"

namespace cminus::ast {

Tree outline(const Module& module);
inline Listing print(const Module& module) { return cminus::print(outline(module)); }

}  // namespace cminus::ast
