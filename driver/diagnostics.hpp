// Diagnostics for people and for programs, in the order of their positions.
#pragma once

#include <string>

#include "passes/language/front_end.hpp"

namespace cminus {

/// `file:line:column: error: message`, the source line and a caret, for each. Empty if there is nothing to say.
std::string diagnostics_as_text(const FrontEnd& front_end, bool colour);

/// One JSON object and a newline; docs/reference/diagnostics.md describes it.
std::string diagnostics_as_json(const FrontEnd& front_end);

}  // namespace cminus
