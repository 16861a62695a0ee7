// `--bisect`: finds the one application of one pass that makes a program go wrong, on any target.
//
// With none of its optional passes, a pipeline shows what the program should do. With all, it does not. So a binary
// search finds the first pass that it cannot do with, and a second search the first function that this must not change.
#pragma once

#include "driver/cli/invocation.hpp"
#include "driver/fitting.hpp"

namespace cminus {

/// Throws `PassFailure`, with the culprit's diff. It returns if the whole pipeline does what the plainest does.
void bisect(const Invocation& asked, const Compilation& start, const Plan& plan, CompileOptions options,
            const std::string& input);

}  // namespace cminus
