// What an experiment is: some pipelines, each measured on the same programs. The first pipeline is the baseline.
#pragma once

#include <array>
#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "tools/common/other_compiler.hpp"
#include "tools/lab/kinds.hpp"

namespace cminus::lab {

/// A way to compile: `cminus` with some options, another compiler for TM, or a C compiler.
struct Pipeline {
    std::string name;
    std::vector<std::string> options;
    std::optional<OtherCompiler> compiler;
    std::string c_compiler;  ///< With its own options. `options` then has only the target.

    bool is_ours() const { return !compiler && c_compiler.empty(); }
    /// What its `--target` says.
    std::string target() const;
    std::string command() const;
};

struct Score {
    double steps = 0;
    double size = 0;
    double milliseconds = 0;
};

struct Metric {
    double Score::* value;
    std::string_view key;  ///< In CSV and JSON.
    std::string_view title;
    int decimals;
};

inline constexpr Metric steps_metric{&Score::steps, "steps", "Steps", 0};
inline constexpr Metric size_metric{&Score::size, "size", "Size", 0};
inline constexpr std::array metrics{steps_metric, size_metric,
                                    Metric{&Score::milliseconds, "compile_ms", "Compile ms", 1}};

/// By pass, and then by name: `done`, `missed` and the pass's own.
using PassCounters = std::map<std::string, std::map<std::string, std::int64_t>>;

struct Measurement {
    std::optional<Score> score;
    Complaint failure;  ///< Why there is no score.

    // Only where they were asked for.
    std::optional<StepsByKind> kinds;
    std::optional<PassCounters> counters;
    std::vector<double> run_times;  ///< In milliseconds, one for each round.
};

/// One pipeline's measurements, in the order of the programs.
struct Series {
    Pipeline pipeline;
    std::vector<Measurement> measurements;

    /// Geometric. There is none if any program failed, since leaving one out would flatter the pipeline.
    std::optional<Score> mean() const;
    /// Likewise, for each round of timing. Empty if there is none.
    std::vector<double> mean_run_times() const;
};

struct Experiment {
    /// Side by side gives every figure. Against the baseline gives one line of changes to each pipeline.
    enum class View : std::uint8_t { side_by_side, against_baseline };

    std::string title;
    View view = View::side_by_side;
    std::vector<std::string> programs;
    std::vector<Series> series;
    std::vector<std::string> notes;
    std::vector<Complaint> failures;  ///< Any of these fails the command.

    /// Whether any measurement is like that.
    bool any(bool (*is_like_that)(const Measurement&)) const;
    bool has_kinds() const {
        return any([](const Measurement& each) { return each.kinds.has_value(); });
    }
    bool has_counters() const {
        return any([](const Measurement& each) { return each.counters.has_value(); });
    }
    bool has_times() const {
        return any([](const Measurement& each) { return !each.run_times.empty(); });
    }
};

/// `score` as a multiple of `baseline`, if both exist.
std::optional<double> ratio(const std::optional<Score>& score, const std::optional<Score>& baseline,
                            const Metric& metric);

/// A ratio of 1.25 as "+25.00%".
std::string percent_change(double ratio);

}  // namespace cminus::lab
