// From what a command line asks for to what the driver takes.
#pragma once

#include "driver/cli/invocation.hpp"
#include "driver/compile.hpp"

namespace cminus {

/// Whether `--show` is all that is wanted.
bool only_shows(const Invocation& asked);

/// Throws `UsageError`.
Pipeline pipeline_for(const Invocation& asked, Start start);

/// Without observers. `profiling` may be null.
CompileOptions compile_options(const Invocation& asked, const Profiling* profiling);

}  // namespace cminus
