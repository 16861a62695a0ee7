// A question's options, which are read exactly as those of a `cminus` command.
#pragma once

#include "driver/cli/invocation.hpp"
#include "driver/report/page_texts.hpp"
#include "tm/program.hpp"

namespace cminus::playground {

/// From `file` and `options`. Throws `UsageError`, also for an option that writes files or prints.
Invocation invocation_of(const PageData& question);

/// WebAssembly has to clear all the memory that it hands out, so a program gets a shorter stack than `tm` gives it,
/// unless the options name a size.
tm::RunOptions with_modest_memory(tm::RunOptions options, const tm::Program& program);

}  // namespace cminus::playground
