#include "driver/cli/analysis_printer.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <nlohmann/json.hpp>

#include "driver/selection.hpp"
#include "support/files.hpp"
#include "support/text.hpp"

namespace cminus {
namespace {

/// Names the first and the last step of each stretch of the pipeline in which it applies.
std::string where_it_applies(const show::Analysis& analysis, std::span<const Step> steps) {
    const auto applies = [&](const Step& step) { return analysis.applies_to(step.output_type); };
    std::vector<std::string> stretches;
    auto first = std::ranges::find_if(steps, applies);
    while (first != steps.end()) {
        const auto end = std::find_if_not(first, steps.end(), applies);
        stretches.push_back(end == first + 1
                                ? "after " + first->label()
                                : fmt::format("after any pass from {} to {}", first->label(), std::prev(end)->label()));
        first = std::find_if(end, steps.end(), applies);
    }
    const std::string types = fmt::format("it applies to {}", fmt::join(analysis.types, ", "));
    if (!stretches.empty()) return fmt::format("{}, which here is {}", types, fmt::join(stretches, " and "));
    const auto makes_it = [&](const Pass& pass) { return analysis.applies_to(pass.output_type); };
    return fmt::format("{}, which a pipeline has once it has run {}", types,
                       std::ranges::find_if(all_passes(), makes_it)->name);
}

}  // namespace

std::string list_of_analyses(OutputFormat format) {
    show::Table table{"analyses", {"name", "applies to", "shows"}};
    auto rows = nlohmann::ordered_json::array();
    for (const show::Analysis& analysis : show::all_analyses()) {
        table.rows.push_back({std::string(analysis.name), fmt::to_string(fmt::join(analysis.types, " ")),
                              std::string(analysis.summary)});
        rows.push_back({{"name", analysis.name}, {"summary", analysis.summary}, {"types", analysis.types}});
    }
    if (format == OutputFormat::json) return rows.dump(2) + '\n';
    const std::vector<std::string> lines = lines_of(table);
    return fmt::format("{}\n", fmt::join(lines.begin() + 1, lines.end(), "\n"));
}

AnalysisPrinter::AnalysisPrinter(const Invocation& asked, const AnyIr& input, std::span<const Step> steps)
    : asked_(asked), steps_(steps) {
    for (const std::string_view text : split_list(asked.shown)) add_request(text, input);
}

void AnalysisPrinter::add_request(std::string_view text, const AnyIr& input) {
    const std::size_t at = text.find('@');
    const show::Analysis& analysis = show::analysis_named(text.substr(0, at));
    const auto applies = [&](const Step& step) { return analysis.applies_to(step.output_type); };
    const auto refuse = [&](std::string_view where) {
        throw UsageError(
            fmt::format("'{}' does not apply {}; {}", analysis.name, where, where_it_applies(analysis, steps_)));
    };

    const std::string_view pass = at == std::string_view::npos ? "" : text.substr(at + 1);
    // A dump that is read back stands for the pass that made it.
    const bool means_input = pass.empty() || (pass == "to-tac" && input.kind() == IrKind::tac) ||
                             (pass == "to-ssa" && input.kind() == IrKind::ssa);
    if (means_input && analysis.applies_to(input.type())) return requests_.push_back({&analysis, nullptr});
    if (pass.empty()) {
        const auto first = std::ranges::find_if(steps_, applies);
        if (first == steps_.end()) refuse("anywhere in this pipeline");
        return requests_.push_back({&analysis, &*first});
    }
    if (pass == "all") throw UsageError("--show takes one pass after '@'");
    check_selection(pass, steps_);
    const Step& step = end_of_first_run(pass, steps_);
    if (!applies(step)) refuse(fmt::format("after '{}'", printable(pass)));
    requests_.push_back({&analysis, &step});
}

std::size_t AnalysisPrinter::steps_needed() const {
    std::size_t needed = 0;
    for (const Request& request : requests_) {
        if (request.step) needed = std::max<std::size_t>(needed, request.step - steps_.data() + 1);
    }
    return needed;
}

void AnalysisPrinter::show_input(const AnyIr& input) const {
    for (const Request& request : requests_) {
        if (!request.step) print(request, input, {});
    }
}

void AnalysisPrinter::after(const PassResult& result, const FunctionFates& fates) const {
    for (const Request& request : requests_) {
        if (request.step == &result.step) print(request, result.ir, fates);
    }
}

void AnalysisPrinter::print(const Request& request, const AnyIr& ir, const FunctionFates& fates) const try {
    const std::string& function = asked_.dumps.function;
    show::Options options{function, asked_.show_steps, asked_.format == OutputFormat::dot,
                          asked_.registers.value_or(0)};
    options.target = asked_.target;
    if (!function.empty()) options.most_work *= 8;
    show::View view = analyse(*request.analysis, ir, options);
    if (view.functions.empty()) check_function_name(function, function_names(cminus::print(ir)), fates);
    view.pass = request.step ? request.step->label() : "";
    if (asked_.format == OutputFormat::text) return write_file("-", as_text(view));
    write_file("-", asked_.format == OutputFormat::json ? as_json(view) : as_dot(view));
} catch (const show::TooLarge&) {
    const bool has_picked = !asked_.dumps.function.empty();
    throw UsageError(fmt::format("'{}' is too large to show; {}", request.analysis->name,
                                 has_picked ? "pick a smaller function with --dump-function"
                                            : "pick one function with --dump-function, which also allows more"));
}

}  // namespace cminus
