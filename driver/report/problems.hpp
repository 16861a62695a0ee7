// What went wrong, for the report: errors, warnings, and the fault that ended the run.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "driver/compile.hpp"
#include "driver/report/request.hpp"

namespace cminus {

struct Problem {
    std::string_view kind;  ///< "error", "warning", "note" or "fault".
    Position position;      ///< Line or column 0 for none.
    std::string message;
};

/// In the order of their lines, each with its notes after it.
std::vector<Problem> problems_of_compiling(const Diagnostics& diagnostics);

/// Runs the program as the user asked for, on this input.
std::optional<Problem> problem_of_running(const AnyIr& ir, const ReportRequest& asked, const std::string& input);

}  // namespace cminus
