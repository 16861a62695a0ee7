// Reads the `.tac` text that docs/reference/ir.md describes. Its first line says whether it is `tac` or `ssa`.
#pragma once

#include <string_view>

#include "ir/ssa/ssa.hpp"

namespace cminus::tac {

using EitherModule = variant<Module, ssa::Module>;

/// Whether the text starts as `.tac` does, and as no source program can.
bool looks_like_tac(std::string_view text);

/// The module has passed the verifier. Throws `Refusal` at the first mistake.
EitherModule parse(std::string_view text);

}  // namespace cminus::tac
