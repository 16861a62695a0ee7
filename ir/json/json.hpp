// Every IR as JSON, in the forms that docs/reference/json.md specifies. `tac` and `ssa` read back.
#pragma once

#include <string>
#include <string_view>

#include "ir/any.hpp"
#include "ir/three_address/parse.hpp"

namespace cminus::json {

/// One object on one line. It keeps one function unless `function` is empty, and records `dump` unless that is.
std::string write(const AnyIr& ir, std::string_view function = "", std::string_view dump = "");

/// Whether the text starts as a JSON object does, and as no source program can.
bool looks_like_json(std::string_view text);

/// The module has passed the verifier. Throws `Refusal` at the first mistake.
tac::EitherModule read(std::string_view text);

}  // namespace cminus::json
