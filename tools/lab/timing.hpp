// What repeated timings say. A time varies by a factor and not by an amount, so the statistics are of logarithms.
#pragma once

#include <optional>
#include <vector>

namespace cminus::lab {

/// A geometric mean, with its 95% confidence interval.
struct Estimate {
    double mean = 0, low = 0, high = 0;
};

/// By Student's t. There is none for fewer than two samples.
std::optional<Estimate> estimate(const std::vector<double>& samples);

/// Of the ratio of each sample to the baseline's from the same round, so that a slow spell of the machine cancels out.
std::optional<Estimate> estimate_ratio(const std::vector<double>& samples, const std::vector<double>& baseline);

}  // namespace cminus::lab
