// A symbolic check of register allocation, after that of regalloc2. It runs the function on names instead of numbers,
// noting which value each register and spill slot surely holds, and so finds a use that would read anything but the
// value that it names, on any path and for any input.
#pragma once

#include <optional>
#include <string>

#include "ir/mir/mir.hpp"

namespace cminus::mir {

/// The first thing that is wrong. The module is at the stage `allocated`, and otherwise well formed.
std::optional<std::string> check_allocation(const Allocated& module, const Allocated::Function& function);

}  // namespace cminus::mir
