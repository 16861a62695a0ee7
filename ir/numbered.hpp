// Inside the compiler two functions may have one name, as when one is a copy of the other. Whatever finds a function by
// its name needs the later ones numbered: `fill`, `fill.1`.
#pragma once

#include "ir/any.hpp"

namespace cminus {

/// For `tac`, `ssa` and `mir`, with the names that their JSON has. The same goes for the globals of `mir`.
AnyIr with_repeats_numbered(AnyIr ir);

}  // namespace cminus
