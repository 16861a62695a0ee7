// An experiment as aligned text, for a terminal.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "support/text.hpp"
#include "tools/lab/output.hpp"
#include "tools/lab/timing.hpp"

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

/// A mean, and how far its confidence interval reaches at most.
std::string with_margin(const std::optional<Estimate>& time, int decimals) {
    if (!time) return "-";
    return fmt::format("{:.{}f} +-{:.1f}%", time->mean, decimals, 100 * (time->high / time->mean - 1));
}

/// Tables with a column for each pipeline.
class SideBySide {
public:
    explicit SideBySide(const Experiment& experiment) : experiment_(experiment), baseline_(experiment.series.front()) {}

    std::vector<Row> rows() && {
        for (const Metric& metric : metrics) add_scores(metric);
        if (experiment_.has_times()) add_times();
        if (experiment_.has_kinds()) add_kinds();
        if (experiment_.has_counters()) add_counters();
        return std::move(rows_);
    }

private:
    template <class CellFor>
    void add_row(std::string_view heading, const CellFor& cell_for) {
        Row& row = rows_.emplace_back(Row{printable(heading)});
        for (const Series& series : experiment_.series) row.push_back(cell_for(series));
    }

    void start_table(std::string_view title) {
        rows_.emplace_back();
        add_row(title, [](const Series& series) { return printable(series.pipeline.name); });
    }

    template <class CellFor>
    void add_programs(const CellFor& cell_for) {
        for (std::size_t program = 0; program < experiment_.programs.size(); ++program) {
            add_row("  " + experiment_.programs[program],
                    [&](const Series& series) { return cell_for(series.measurements[program]); });
        }
    }

    void add_scores(const Metric& metric) {
        start_table(metric.title);
        add_programs([&](const Measurement& each) { return figure(each.score, metric, "FAILED"); });
        add_row("  geometric mean", [&](const Series& series) { return figure(series.mean(), metric, "-"); });
        add_row("  relative to " + baseline_.pipeline.name, [&](const Series& series) {
            const std::optional<double> relative = ratio(series.mean(), baseline_.mean(), metric);
            return relative ? fmt::format("{:.3f}", *relative) : "-";
        });
    }

    void add_times() {
        start_table("Run ms, with 95% confidence");
        add_programs([](const Measurement& each) { return with_margin(estimate(each.run_times), 1); });
        add_row("  geometric mean",
                [](const Series& series) { return with_margin(estimate(series.mean_run_times()), 1); });
        add_row("  relative to " + baseline_.pipeline.name, [&](const Series& series) {
            return with_margin(estimate_ratio(series.mean_run_times(), baseline_.mean_run_times()), 3);
        });
    }

    /// Each program weighs the same, and every column has the baseline's scale.
    std::string mean_share(const Series& series, std::size_t kind) const {
        double sum = 0;
        for (std::size_t program = 0; program < experiment_.programs.size(); ++program) {
            const std::optional<StepsByKind>& kinds = series.measurements[program].kinds;
            const std::optional<Score>& whole = baseline_.measurements[program].score;
            if (!kinds || !whole) return "-";
            sum += static_cast<double>((*kinds)[kind]) / whole->steps;
        }
        return fmt::format("{:.1f}", 100 * sum / static_cast<double>(experiment_.programs.size()));
    }

    void add_kinds() {
        start_table("Steps by kind, per 100 of " + baseline_.pipeline.name);
        for (std::size_t kind = 0; kind < kind_names.size(); ++kind)
            add_row(std::string("  ") + kind_names[kind],
                    [&](const Series& series) { return mean_share(series, kind); });
    }

    void add_counters() {
        std::map<std::string, std::map<const Series*, std::int64_t>> totals;
        for (const Series& series : experiment_.series) {
            for (const Measurement& measurement : series.measurements) {
                for (const auto& [pass, counters] : measurement.counters.value_or(PassCounters{})) {
                    for (const auto& [name, count] : counters) {
                        if (count != 0) totals[fmt::format("  {}: {}", printable(pass, 32), name)][&series] += count;
                    }
                }
            }
        }
        start_table("Counters, over all programs");
        for (auto& total : totals) {
            add_row(total.first, [&](const Series& series) {
                return series.pipeline.is_ours() && series.mean() ? std::to_string(total.second[&series]) : "-";
            });
        }
    }

    const Experiment& experiment_;
    const Series& baseline_;
    std::vector<Row> rows_;
};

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
        experiment.title + '\n' + aligned(in_full ? SideBySide(experiment).rows() : against_baseline_rows(experiment));
    if (!experiment.notes.empty()) text += '\n';
    for (const std::string& note : experiment.notes) text += note + '\n';
    return text;
}

}  // namespace cminus::lab
