// Changes to a whole pipeline, so that a level need not be spelled out to try something in the middle of it. Each
// leaves the pipeline whole, and throws `UsageError` if it cannot be made.
#pragma once

#include <cstdint>

#include "driver/pipeline.hpp"

namespace cminus {

struct PipelineEdit {
    enum class Kind : std::uint8_t { insert_after, insert_before, set };

    Kind kind;
    std::string where;  ///< Picks steps, as in driver/selection.hpp.
    std::string what;   ///< A list of passes, or settings with colons.
};

/// From `P=Q`, or for `set` from `P:PARAMETER=N`.
PipelineEdit read_edit(PipelineEdit::Kind kind, std::string_view text);

void apply_edit(const PipelineEdit& edit, Pipeline& pipeline, Start start = {});

/// The first `count` steps, and then only the plainest way to finish. The last of them stops after `last_function`, if
/// that is not empty.
Pipeline optimised_until(const Pipeline& pipeline, std::size_t count, std::string last_function = "");

/// The same, from `P` or `P@FUNCTION`.
Pipeline optimised_until(const Pipeline& pipeline, std::string_view place);

/// Puts that pass, or `exec:PROGRAM`, in the place of the pipeline's register allocator.
void choose_allocator(Pipeline& pipeline, std::string_view name);

/// Sets the layout's parameter `registers`.
void limit_registers(Pipeline& pipeline, std::int64_t count);

}  // namespace cminus
