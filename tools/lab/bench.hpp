// Measuring: compile a program in a process of its own, run the code on `tm`, and score it only if its output is right.
#pragma once

#include <string>
#include <vector>

#include "tools/common/golden_test.hpp"
#include "tools/lab/experiment.hpp"

namespace cminus::lab {

/// Whether the test runs a program to its end, with a recorded output that every pipeline must give.
bool is_benchmark(const GoldenTest& test);

struct Bench {
    std::vector<GoldenTest> programs;
    unsigned jobs;
    Seconds timeout;

    /// `activity` labels the progress bar; without one there is no bar.
    std::vector<Series> measure(const std::vector<Pipeline>& pipelines, const std::string& activity = "") const;
    /// One for each program that has no score.
    std::vector<Complaint> failures(const Series& series) const;
    /// Names the programs in which any of the pipelines gave up speed to fit in the machine.
    std::optional<std::string> note_on_budget(const std::vector<Pipeline>& pipelines) const;

    Experiment compare(std::string title, const std::vector<Pipeline>& pipelines) const;
};

}  // namespace cminus::lab
