// TM code as the last of the compiler's IRs.
#pragma once

#include <string>
#include <vector>

#include "ir/listing.hpp"
#include "ir/tmir/target.hpp"
#include "tm/program.hpp"

namespace cminus::tmir {

using Program = tm::Program;

Listing print(const Program& program);
std::vector<std::string> verify(const Program& program);

/// The machine, strings and imports of the finished program.
Program empty_program(const ModuleData& module);

/// The same, with its data, its globals and its stack.
Program program_without_code(const Framed& module);

}  // namespace cminus::tmir
