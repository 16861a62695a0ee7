#pragma once

#include <string>
#include <vector>

#include "ir/listing.hpp"
#include "ir/ssa/ssa.hpp"
#include "ir/tac/names.hpp"

namespace cminus::tac {

std::string operand_text(const Declarations& module, const ModuleNames& names, const LocalNames& locals,
                         const Operand& operand);

/// The `.tac` text that docs/reference/ir.md describes and ir/three_address/parse.hpp reads back.
Listing print(const Module& module);

/// Only the blocks, function by function without indentation or positions. Each starts with its label.
std::vector<Listing> print_blocks(const Module& module);

}  // namespace cminus::tac

namespace cminus::ssa {

Listing print(const Module& module);
std::vector<Listing> print_blocks(const Module& module);

}  // namespace cminus::ssa
