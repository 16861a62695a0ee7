#include "tools/lab/experiment.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "tools/common/test_options.hpp"

namespace cminus::lab {

std::string Pipeline::target() const {
    const std::vector<std::string> words = TestOptions(options).only({"--target"}).words();
    return words.empty() ? "tm" : words.back().substr(words.back().find('=') + 1);
}

std::string Pipeline::command() const {
    if (compiler) return compiler->command().text();
    return is_ours() ? "cminus " + join_words(options) : c_compiler;
}

std::optional<Score> Series::mean() const {
    Score mean;
    for (const Metric& metric : metrics) {
        double logarithms = 0;
        for (const Measurement& measurement : measurements) {
            if (!measurement.score) return std::nullopt;
            logarithms += std::log(*measurement.score.*metric.value);
        }
        mean.*metric.value = std::exp(logarithms / static_cast<double>(measurements.size()));
    }
    return mean;
}

std::vector<double> Series::mean_run_times() const {
    if (!mean()) return {};
    std::vector<double> means(measurements.front().run_times.size(), 1);
    for (const Measurement& measurement : measurements) {
        for (std::size_t round = 0; round < means.size(); ++round)
            means[round] *= std::pow(measurement.run_times[round], 1 / static_cast<double>(measurements.size()));
    }
    return means;
}

bool Experiment::any(bool (*is_like_that)(const Measurement&)) const {
    return std::ranges::any_of(
        series, [&](const Series& each) { return std::ranges::any_of(each.measurements, is_like_that); });
}

std::optional<double> ratio(const std::optional<Score>& score, const std::optional<Score>& baseline,
                            const Metric& metric) {
    if (!score || !baseline) return std::nullopt;
    return *score.*metric.value / *baseline.*metric.value;
}

std::string percent_change(double ratio) { return ratio == 1 ? "0" : fmt::format("{:+.2f}%", 100 * (ratio - 1)); }

}  // namespace cminus::lab
