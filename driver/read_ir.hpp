// Takes in IR from outside the compiler: from a file, or from an outside pass.
#pragma once

#include <optional>

#include "driver/pipeline.hpp"
#include "ir/any.hpp"

namespace cminus {

/// None if the text is a source program. Throws `Refusal` at the first mistake.
std::optional<AnyIr> read_ir(const Source& input);

/// Verifies IR that has been read. With `repair`, `ssa` that is not in SSA form is first put into it. Throws `Refusal`.
void admit(AnyIr& ir, bool repair);

/// Where a pipeline for that IR starts.
Start start_of(const AnyIr& ir);

}  // namespace cminus
