// Measuring: compile a program in a process of its own, run the code, and score it only if its output is right.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "tools/lab/benchmark.hpp"
#include "tools/lab/experiment.hpp"

namespace cminus::lab {

/// What `Bench::compare` finds out besides the scores.
struct Details {
    bool kinds = false, counters = false;
    unsigned timed_runs = 0;
};

struct Bench {
    std::vector<Benchmark> programs;
    unsigned jobs;
    Seconds timeout;
    Seconds between_logs;  ///< Of progress, where there is no terminal for a bar.
    Details details;

    /// Calls `work` with each number below `count`, and shows the progress if the activity has a name.
    void for_each(const std::string& activity, std::size_t count, const std::function<void(std::size_t)>& work) const;

    std::vector<Series> measure(const std::vector<Pipeline>& pipelines, const std::string& activity = "") const;
    /// One for each program that has no score.
    std::vector<Complaint> failures(const Series& series) const;
    /// Names the programs in which any of the pipelines gave up speed to fit in the machine.
    std::optional<std::string> note_on_budget(const std::vector<Pipeline>& pipelines) const;

    Experiment compare(std::string title, const std::vector<Pipeline>& pipelines) const;

private:
    using Work = std::function<void(const Pipeline&, const Benchmark&, Measurement&)>;

    void for_each_run(const std::string& activity, std::vector<Series>& all, const Work& work) const;
    void add_times(std::vector<Series>& all) const;
};

}  // namespace cminus::lab
