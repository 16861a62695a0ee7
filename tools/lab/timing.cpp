#include "tools/lab/timing.hpp"

#include <boost/math/distributions/students_t.hpp>
#include <cmath>

namespace cminus::lab {

std::optional<Estimate> estimate(const std::vector<double>& samples) {
    if (samples.size() < 2) return std::nullopt;
    const auto count = static_cast<double>(samples.size());
    double mean = 0, variance = 0;
    for (const double sample : samples) mean += std::log(sample) / count;
    for (const double sample : samples) variance += std::pow(std::log(sample) - mean, 2) / (count - 1);
    const double margin = quantile(boost::math::students_t(count - 1), 0.975) * std::sqrt(variance / count);
    return Estimate{std::exp(mean), std::exp(mean - margin), std::exp(mean + margin)};
}

std::optional<Estimate> estimate_ratio(const std::vector<double>& samples, const std::vector<double>& baseline) {
    if (samples.size() != baseline.size()) return std::nullopt;
    std::vector<double> ratios = samples;
    for (std::size_t round = 0; round < ratios.size(); ++round) ratios[round] /= baseline[round];
    return estimate(ratios);
}

}  // namespace cminus::lab
