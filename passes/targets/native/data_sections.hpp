// The directives that define a unit's globals and strings. They are the same for every machine.
#pragma once

#include "ir/hosted/hosted.hpp"
#include "ir/mir/mir.hpp"

namespace cminus::native {

/// Adds the globals, and then each string but the empty one, to the module's globals and to its data.
void define_data(const hosted::Unit& unit, mir::ModuleData& module);

/// In quotes, with every byte that could mean something to the assembler as an escape.
std::string quoted_for_assembler(std::string_view text);

}  // namespace cminus::native
