// A compilation that only a report watches: the second pipeline of `--versus`, and whatever the playground shows.
#pragma once

#include <memory>
#include <optional>
#include <string>

#include "driver/cli/invocation.hpp"
#include "driver/fitting.hpp"
#include "driver/report/request.hpp"
#include "passes/profiling.hpp"

namespace cminus {

class Recording {
public:
    /// The target must have been settled. Throws `UsageError` if the options make no pipeline.
    Recording(Invocation asked, Source source);

    /// Compiles, and gives the report's data. With the program's input, it measures each pass too.
    std::string report(const ReportRequest& request, const std::optional<std::string>& input);

    /// As the latest `report` left it.
    const Compilation& result() const { return result_; }

    /// Compiles again, but only through the first `count` steps.
    Compilation after(std::size_t count);

private:
    Compilation start_, result_;
    std::unique_ptr<const Profiling> profiling_;
    CompileOptions options_;
    Plan plan_;
};

/// The report's data for the same command with the options of `--versus` added. Throws `UsageError`.
std::string report_of_rival(const Invocation& asked, const Source& source, const std::optional<std::string>& input);

}  // namespace cminus
