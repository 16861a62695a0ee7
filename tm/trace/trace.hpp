// `tm --trace` and `tm --expect`: a run for finding the fault in a compiler's code, one step at a time.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "tm/program.hpp"
#include "tm/run_options.hpp"

namespace cminus::tm {

struct Tracing {
    bool each_step = false;               ///< Show every step on standard error.
    std::optional<std::string> expected;  ///< Stop at the first output that differs from this, and explain it.

    bool is_wanted() const { return each_step || expected; }
};

/// As `run_and_report`. The status is 1 if the output is not the expected one.
int run_traced(const Program& program, const RunOptions& options, const Tracing& tracing, std::string_view file);

}  // namespace cminus::tm
