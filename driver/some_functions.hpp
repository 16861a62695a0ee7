// Lets any pass be taken a function at a time: it runs on the whole module, and the later functions are then put back.
#pragma once

#include "ir/any.hpp"

namespace cminus {

/// In the module's order, with repeats numbered. None unless it is `tac`, `ssa` or `mir`.
std::vector<std::string> names_of_functions(const AnyIr& ir);

/// Gives each function after `last` the code that it has in `before`. Nothing is done, and it is false, if the two
/// modules do not have the same functions, with `last` among them.
bool restore_functions_after(std::string_view last, const AnyIr& before, AnyIr& after);

}  // namespace cminus
