#pragma once

#include "ir/listing.hpp"
#include "ir/tree.hpp"
#include "ir/typed/typed.hpp"

namespace cminus::typed {

Tree outline(const Module& module);
inline Listing print(const Module& module) { return cminus::print(outline(module)); }

}  // namespace cminus::typed
