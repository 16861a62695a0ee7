// The profiler. It counts every step, so its figures are exact and the same on every run.
#pragma once

#include <cstdint>
#include <map>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "runtime/outcome.hpp"
#include "tm/program.hpp"
#include "tm/run_options.hpp"

namespace cminus::tm {

struct CallCost {
    std::uint64_t calls = 0;
    std::uint64_t steps = 0;  ///< From each call to its return, so a recursive call's steps count at every level.
};

struct Profile {
    Outcome outcome;
    std::vector<std::uint64_t> executions;            ///< For each instruction of the program.
    std::map<std::pair<Word, Word>, CallCost> calls;  ///< By the address of the call and that of its target.
};

/// As `run`, on the reference engine.
Profile run_profiled(const Program& program, Host& host, const RunOptions& options);

/// Tables of the busiest functions, source lines, addresses and opcodes.
std::string summarise(const Profile& profile, const Program& program);
/// The whole program with its comments, and a count beside each instruction.
std::string annotate(const Profile& profile, const Program& program);
/// For KCachegrind. Code without source lines is placed in `file`, the `.tm` file.
std::string to_callgrind(const Profile& profile, const Program& program, std::string_view file);

}  // namespace cminus::tm
