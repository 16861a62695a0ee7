// What the finished code tells its reader and the debugger.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "ir/source.hpp"
#include "ir/tmir/program.hpp"

namespace cminus::tmir {

/// The lines of the source, without their indentation. None if what was compiled is a dump of it.
std::vector<std::string_view> source_lines(const Source& source, const ModuleData& module);

/// Such as "load n" or "set sum". It may be empty.
std::string comment_on(const ModuleData& module, const FunctionData& function, const Operation& one);

/// Its name, and where its variables are.
tm::Function describe_function(const ModuleData& module, const FunctionData& function);

}  // namespace cminus::tmir
