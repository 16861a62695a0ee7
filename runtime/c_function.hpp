// Calls into C. A few harmless functions are always there. Any other must come from a library that the user names,
// because graders run programs that they do not trust.
#pragma once

#include <functional>
#include <span>
#include <string>
#include <vector>

#include "runtime/data_view.hpp"
#include "runtime/interface.hpp"
#include "runtime/outcome.hpp"
#include "runtime/world.hpp"

namespace cminus::runtime {

/// One argument as the program declared it. An array's words have been checked to lie in data memory.
struct CArgument {
    Import::Parameter type;
    Word value = 0;
    DataView words;
};

using CFunction = std::function<Word(World&, std::span<const CArgument>)>;

/// Empty if the function is not one of the harmless ones.
CFunction find_harmless(const Import& import);

/// Empty unless the import is as `sysy_import` gives it.
CFunction find_in_sysy_library(const Import& import);

/// Empty if none of the libraries defines the function. Throws `FileError` for a library that cannot be opened, and
/// `InputError` if the name is that of data.
CFunction find_linked(const Import& import, int real_bits, const std::vector<std::string>& libraries);

/// A warning for each library that cannot be opened, and for each of its functions that a harmless one hides.
std::vector<std::string> link_warnings(const std::vector<Import>& imports, const std::vector<std::string>& libraries);

}  // namespace cminus::runtime
