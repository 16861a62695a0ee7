// An experiment as data for other programs: CSV and JSON. Both hold every measurement.
#include <fmt/format.h>

#include <cmath>
#include <nlohmann/json.hpp>

#include "tools/common/markup.hpp"
#include "tools/lab/output.hpp"

namespace cminus::lab {
namespace {

using nlohmann::json;

double rounded(double figure) { return std::round(figure * 1000) / 1000; }

std::string csv_row(const Pipeline& pipeline, std::string_view program, const Measurement& measurement) {
    std::string row = fmt::format("{},{}", csv_field(pipeline.name), csv_field(program));
    for (const Metric& metric : metrics) {
        row += measurement.score ? fmt::format(",{}", rounded(*measurement.score.*metric.value)) : ",";
    }
    return fmt::format("{},{},{}\n", row, csv_field(measurement.failure.reason), csv_field(pipeline.command()));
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

json json_series(const Experiment& experiment, const Series& series) {
    json results = json::array();
    for (const Measurement& measurement : series.measurements) {
        json result{{"program", experiment.programs[results.size()]}, {"score", json_score(measurement.score)}};
        if (!measurement.score) result["failure"] = measurement.failure.reason;
        results.push_back(result);
    }
    return {{"name", series.pipeline.name},
            {"command", series.pipeline.command()},
            {"mean", json_score(series.mean())},
            {"results", results}};
}

}  // namespace

std::string as_csv(const Experiment& experiment) {
    std::string text = "pipeline,program";
    for (const Metric& metric : metrics) text += fmt::format(",{}", metric.key);
    text += ",failure,command\n";
    for (const Series& series : experiment.series) {
        for (std::size_t program = 0; program < experiment.programs.size(); ++program) {
            text += csv_row(series.pipeline, experiment.programs[program], series.measurements[program]);
        }
        text += csv_row(series.pipeline, "(geometric mean)", {series.mean()});
    }
    return text;
}

std::string as_json(const Experiment& experiment) {
    json document{{"format", "cminus-lab"}, {"version", 1}, {"title", experiment.title}, {"notes", experiment.notes}};
    for (const Series& series : experiment.series) document["pipelines"].push_back(json_series(experiment, series));
    return document.dump(2, ' ', false, json::error_handler_t::replace) + '\n';
}

}  // namespace cminus::lab
