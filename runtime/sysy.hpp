// SysY's library: input, output and timers, under the names and signatures that the library has in C.
#pragma once

#include <optional>
#include <string_view>

#include "runtime/interface.hpp"

namespace cminus::runtime {

/// The one right way to import the library's function of that C name, if there is one.
std::optional<Import> sysy_import(std::string_view name);

}  // namespace cminus::runtime
