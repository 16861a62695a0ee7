#include "driver/report/problems.hpp"

#include <algorithm>
#include <array>

#include "ir/typed/interpret.hpp"

namespace cminus {

std::vector<Problem> problems_of_compiling(const Diagnostics& diagnostics) {
    constexpr auto kinds = std::to_array<std::string_view>({"note", "warning", "error"});
    std::vector<Diagnostic> in_order = diagnostics.all();
    std::ranges::stable_sort(in_order, {}, [](const Diagnostic& diagnostic) { return diagnostic.position.line; });
    std::vector<Problem> problems;
    for (const auto& [severity, position, message, notes] : in_order) {
        problems.push_back({kinds[static_cast<std::size_t>(severity)], position, message});
        for (const Note& note : notes) problems.push_back({"note", note.position, note.message});
    }
    return problems;
}

std::optional<Problem> problem_of_running(const AnyIr& ir, const ReportRequest& asked, const std::string& input) try {
    const tm::RunOptions& options = asked.run_options;
    runtime::Host host(options, input);
    const runtime::Outcome outcome =
        asked.sanitize ? typed::sanitize(as_mixed(ir), host, options) : execute(ir, host, options);
    if (!outcome.fault) return std::nullopt;
    return Problem{"fault", {outcome.fault->line}, outcome.fault->message};
} catch (const Refusal& refusal) {
    return Problem{"error", refusal.position, refusal.message};
}

}  // namespace cminus
