// Runs a program to its end, and tells the user how it ended.
#pragma once

#include <cstdint>
#include <string_view>
#include <vector>

#include "runtime/outcome.hpp"
#include "tm/program.hpp"
#include "tm/run_options.hpp"

namespace cminus::tm {

/// The engines of this build, slowest first.
std::vector<Engine> available_engines();
std::string_view name(Engine engine);

/// Binds the host to the program and runs it. Throws what `Host::bind` throws, and `UsageError` if the options leave
/// the program too little memory. Runs in different threads share nothing.
Outcome run(const Program& program, Host& host, const RunOptions& options);

/// How many times each instruction of `program.code` ran.
std::vector<std::uint64_t> count_executions(const Program& program, Host& host, const RunOptions& options);

/// The lines that report a fault in `file`: the source if the fault has a source line, else the `.tm` file.
std::string describe(const Fault& fault, std::string_view file);

/// Flushes the program's output, reports a fault on standard error, and gives the exit status. Throws `FileError`
/// if output was lost.
int report(const Outcome& outcome, Host& host, std::string_view file);

/// All of `--run`, on the process's own streams, with `--stats` and `--profile`. `file` is the name of what was loaded.
int run_and_report(const Program& program, const RunOptions& options, std::string_view file);

}  // namespace cminus::tm
