// The files of `--profile-use` and `--profile-generate`.
#pragma once

#include <memory>

#include "driver/cli/invocation.hpp"
#include "passes/profiling.hpp"

namespace cminus {

/// Null without either option. Throws `FileError`, and `InputError` for a file that is not a profile.
std::unique_ptr<const Profiling> read_profiles(const Invocation& asked);

/// Runs the program in place of its TM code, writes its profile, and gives the exit status.
int run_for_profile(const Invocation& asked, const Source& source, const std::string& source_name);

}  // namespace cminus
