#pragma once

#include "ir/listing.hpp"
#include "ir/tree.hpp"
#include "ir/typed/typed.hpp"

namespace cminus::typed {

Tree outline(const Mixed& module);
inline Listing print(const Mixed& module) { return cminus::print(outline(module)); }

}  // namespace cminus::typed
