// An experiment as data for other programs: CSV and JSON. Both hold every measurement.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <cmath>
#include <nlohmann/json.hpp>

#include "tools/common/markup.hpp"
#include "tools/lab/output.hpp"
#include "tools/lab/timing.hpp"

namespace cminus::lab {
namespace {

using nlohmann::json;

double rounded(double figure) { return std::round(figure * 1000) / 1000; }

/// The columns that only some experiments have.
std::string csv_details(const Experiment& experiment, const Measurement& measurement) {
    std::string cells;
    if (experiment.has_times()) {
        const std::optional<Estimate> time = estimate(measurement.run_times);
        cells += time ? fmt::format(",{},{},{}", rounded(time->mean), rounded(time->low), rounded(time->high)) : ",,,";
    }
    if (experiment.has_kinds())
        cells += measurement.kinds ? fmt::format(",{}", fmt::join(*measurement.kinds, ","))
                                   : std::string(kind_names.size(), ',');
    return cells;
}

std::string csv_row(const Experiment& experiment, const Pipeline& pipeline, std::string_view program,
                    const Measurement& measurement) {
    std::string row = fmt::format("{},{}", csv_field(pipeline.name), csv_field(program));
    for (const Metric& metric : metrics) {
        row += measurement.score ? fmt::format(",{}", rounded(*measurement.score.*metric.value)) : ",";
    }
    return fmt::format("{},{},{}{}\n", row, csv_field(measurement.failure.reason), csv_field(pipeline.command()),
                       csv_details(experiment, measurement));
}

json json_score(const std::optional<Score>& score) {
    if (!score) return nullptr;
    json object;
    for (const Metric& metric : metrics) {
        const double figure = rounded(*score.*metric.value);
        object[std::string(metric.key)] = figure == std::floor(figure) ? json(std::llround(figure)) : json(figure);
    }
    return object;
}

json json_estimate(const std::optional<Estimate>& time) {
    if (!time) return nullptr;
    return {{"mean", rounded(time->mean)}, {"low", rounded(time->low)}, {"high", rounded(time->high)}};
}

void add_details(json& result, const Measurement& measurement) {
    if (!measurement.run_times.empty()) result["run_ms"] = json_estimate(estimate(measurement.run_times));
    for (const double time : measurement.run_times) result["run_ms"]["samples"].push_back(rounded(time));
    if (measurement.counters) result["counters"] = *measurement.counters;
    if (!measurement.kinds) return;
    for (std::size_t kind = 0; kind < kind_names.size(); ++kind)
        result["kinds"][kind_names[kind]] = (*measurement.kinds)[kind];
}

json json_series(const Experiment& experiment, const Series& series) {
    json results = json::array();
    for (const Measurement& measurement : series.measurements) {
        json result{{"program", experiment.programs[results.size()]}, {"score", json_score(measurement.score)}};
        if (!measurement.score) result["failure"] = measurement.failure.reason;
        add_details(result, measurement);
        results.push_back(result);
    }
    json object{{"name", series.pipeline.name},
                {"command", series.pipeline.command()},
                {"mean", json_score(series.mean())},
                {"results", results}};
    if (!experiment.has_times()) return object;
    object["run_ms"] = json_estimate(estimate(series.mean_run_times()));
    object["run_ratio"] = json_estimate(estimate_ratio(series.mean_run_times(), experiment.series[0].mean_run_times()));
    return object;
}

}  // namespace

std::string as_csv(const Experiment& experiment) {
    std::string text = "pipeline,program";
    for (const Metric& metric : metrics) text += fmt::format(",{}", metric.key);
    text += ",failure,command";
    if (experiment.has_times()) text += ",run_ms,run_ms_low,run_ms_high";
    if (experiment.has_kinds()) text += fmt::format(",{}", fmt::join(kind_names, ","));
    text += '\n';
    for (const Series& series : experiment.series) {
        for (std::size_t program = 0; program < experiment.programs.size(); ++program) {
            text += csv_row(experiment, series.pipeline, experiment.programs[program], series.measurements[program]);
        }
        text += csv_row(experiment, series.pipeline, "(geometric mean)",
                        {.score = series.mean(), .run_times = series.mean_run_times()});
    }
    return text;
}

std::string as_json(const Experiment& experiment) {
    json document{{"format", "cminus-lab"}, {"version", 1}, {"title", experiment.title}, {"notes", experiment.notes}};
    for (const Series& series : experiment.series) document["pipelines"].push_back(json_series(experiment, series));
    return document.dump(2, ' ', false, json::error_handler_t::replace) + '\n';
}

}  // namespace cminus::lab
