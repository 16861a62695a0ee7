// The driver's part in making and using profiles. docs/reference/profiles.md describes them.
#pragma once

#include "driver/compile.hpp"
#include "passes/profiling.hpp"

namespace cminus {

/// Puts in the passes that the profiling needs, where three-address code starts, unless they are there. Throws
/// `UsageError` if the pipeline starts later than that.
void add_profile_steps(Pipeline& pipeline, const Profiling* profiling);

struct CountedRun {
    runtime::Outcome outcome;
    profile::Profile profile;  ///< Up to a fault, if there was one.
};

/// Runs the program's unoptimised three-address code on the interpreter. The program must have no errors.
CountedRun run_and_count(const Source& source, const LanguageOptions& language, runtime::Host& host,
                         const runtime::RunOptions& options);

}  // namespace cminus
