// The options that `tm` and `cminus --run` share.
#pragma once

#include "support/options.hpp"
#include "tm/run_options.hpp"

namespace cminus::tm {

/// Adds `--engine`, `--stats`, `--max-steps`, `--dmem`, `--imem`, `--link`, `--profile` and `--profile-output`.
void add_run_options(CommandLine& line, RunOptions& options);

/// Makes the file's name, and what followed `--`, the program's arguments.
void set_arguments(RunOptions& options, const Operands& operands);

}  // namespace cminus::tm
