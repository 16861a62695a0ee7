// `--show`: finds the place in the pipeline that each request means, and prints the analysis when it is reached.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "driver/cli/invocation.hpp"
#include "driver/compile.hpp"
#include "driver/fates.hpp"
#include "driver/show/analyses.hpp"

namespace cminus {

/// For `--show=list`.
std::string list_of_analyses(OutputFormat format);

class AnalysisPrinter {
public:
    /// Throws `UsageError` if an analysis is unknown, or does not apply where it is asked for.
    AnalysisPrinter(const Invocation& asked, const AnyIr& input, std::span<const Step> steps);

    /// How many of the steps must run for all to be shown.
    std::size_t steps_needed() const;

    void show_input(const AnyIr& input) const;
    void after(const PassResult& result, const FunctionFates& fates) const;

private:
    struct Request {
        const show::Analysis* analysis;
        const Step* step;  ///< Null for the input itself.
    };

    void add_request(std::string_view text, const AnyIr& input);
    void print(const Request& request, const AnyIr& ir, const FunctionFates& fates) const;

    const Invocation& asked_;
    std::span<const Step> steps_;
    std::vector<Request> requests_;
};

}  // namespace cminus
