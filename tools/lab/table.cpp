// An experiment as aligned text, for a terminal.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "support/text.hpp"
#include "tools/lab/output.hpp"

namespace cminus::lab {
namespace {

using Row = std::vector<std::string>;

/// Names are set to the left, and figures to the right. An empty row is a blank line.
std::string aligned(const std::vector<Row>& rows) {
    std::vector<std::size_t> widths;
    for (const Row& row : rows) {
        widths.resize(std::max(widths.size(), row.size()));
        for (std::size_t cell = 0; cell < row.size(); ++cell) widths[cell] = std::max(widths[cell], row[cell].size());
    }
    std::string text;
    for (const Row& row : rows) {
        std::string line = row.empty() ? "" : fmt::format("{:<{}}", row[0], widths[0]);
        for (std::size_t cell = 1; cell < row.size(); ++cell) line += fmt::format("  {:>{}}", row[cell], widths[cell]);
        text += line.substr(0, line.find_last_not_of(' ') + 1) + '\n';
    }
    return text;
}

std::string figure(const std::optional<Score>& score, const Metric& metric, std::string_view otherwise) {
    return score ? fmt::format("{:.{}f}", *score.*metric.value, metric.decimals) : std::string(otherwise);
}

std::vector<Row> side_by_side_rows(const Experiment& experiment) {
    std::vector<Row> rows;
    const auto add_row = [&](std::string_view heading, const auto& cell_for) {
        Row& row = rows.emplace_back(Row{printable(heading)});
        for (const Series& series : experiment.series) row.push_back(cell_for(series));
    };
    const Series& baseline = experiment.series.front();
    for (const Metric& metric : metrics) {
        rows.emplace_back();
        add_row(metric.title, [](const Series& series) { return printable(series.pipeline.name); });
        for (std::size_t program = 0; program < experiment.programs.size(); ++program) {
            add_row("  " + experiment.programs[program],
                    [&](const Series& series) { return figure(series.measurements[program].score, metric, "FAILED"); });
        }
        add_row("  geometric mean", [&](const Series& series) { return figure(series.mean(), metric, "-"); });
        add_row("  relative to " + baseline.pipeline.name, [&](const Series& series) {
            const std::optional<double> relative = ratio(series.mean(), baseline.mean(), metric);
            return relative ? fmt::format("{:.3f}", *relative) : "-";
        });
    }
    return rows;
}

/// The program whose steps differ most from the baseline's, and by how much. Both series have every score.
Row most_affected(const Experiment& experiment, const Series& series) {
    Row cells;
    double furthest = 0;
    for (std::size_t program = 0; program < experiment.programs.size(); ++program) {
        const double change =
            *ratio(series.measurements[program].score, experiment.series[0].measurements[program].score, steps_metric);
        if (std::abs(std::log(change)) <= furthest) continue;
        furthest = std::abs(std::log(change));
        cells = {printable(experiment.programs[program]), percent_change(change)};
    }
    return cells;
}

std::ptrdiff_t count_failures(const Series& series) {
    return std::ranges::count_if(series.measurements, [](const Measurement& each) { return !each.score; });
}

/// The baseline's means, and every other pipeline's change from them.
std::vector<Row> against_baseline_rows(const Experiment& experiment) {
    std::vector<Row> rows{{}, {"Geometric mean"}};
    for (const Metric& metric : metrics) rows.back().emplace_back(metric.title);
    rows.back().emplace_back("Most affected");
    const std::optional<Score> baseline = experiment.series.front().mean();
    for (const Series& series : experiment.series) {
        Row& row = rows.emplace_back(Row{"  " + printable(series.pipeline.name)});
        const std::optional<Score> mean = series.mean();
        const bool is_compared = mean && baseline && &series != &experiment.series.front();
        for (const Metric& metric : metrics) {
            row.push_back(is_compared ? percent_change(*ratio(mean, baseline, metric))
                                      : figure(mean, metric, "FAILED"));
        }
        if (!mean) row.push_back(fmt::format("{} of {} failed", count_failures(series), series.measurements.size()));
        if (!is_compared) continue;
        for (const std::string& cell : most_affected(experiment, series)) row.push_back(cell);
    }
    return rows;
}

}  // namespace

std::string as_table(const Experiment& experiment) {
    const bool in_full = experiment.view == Experiment::View::side_by_side;
    std::string text =
        experiment.title + '\n' + aligned(in_full ? side_by_side_rows(experiment) : against_baseline_rows(experiment));
    if (!experiment.notes.empty()) text += '\n';
    for (const std::string& note : experiment.notes) text += note + '\n';
    return text;
}

}  // namespace cminus::lab
