#pragma once

#include "ir/listing.hpp"
#include "ir/ssa/ssa.hpp"

namespace cminus::ssa {

/// The `.tac` text that docs/ir.md describes and ir/tac/parse.hpp reads back.
Listing print(const Module& module);

}  // namespace cminus::ssa
