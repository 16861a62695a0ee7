#pragma once

#include "ir/listing.hpp"
#include "ir/tokens/tokens.hpp"
#include "ir/tree.hpp"

namespace cminus::tokens {

Tree outline(const Module& module);
inline Listing print(const Module& module) { return cminus::print(outline(module)); }

}  // namespace cminus::tokens
