#pragma once

#include "ir/listing.hpp"
#include "ir/tac/tac.hpp"

namespace cminus::tac {

/// The `.tac` text that docs/ir.md describes and ir/tac/parse.hpp reads back.
Listing print(const Module& module);

}  // namespace cminus::tac
