#pragma once

#include "ir/ast/ast.hpp"
#include "ir/listing.hpp"
#include "ir/tree.hpp"

namespace cminus::ast {

Tree outline(const Module& module);
inline Tree outline(const Parsed& parsed) { return outline(Module{parsed}); }
Listing print(const OneOf<Parsed, Module> auto& module) { return cminus::print(outline(module)); }

}  // namespace cminus::ast
