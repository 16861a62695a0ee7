// A golden test as the lab runs it: on its own input or its large one, and with a profile if a pipeline wants that.
#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "tools/common/golden_test.hpp"

namespace cminus::lab {

/// In a pipeline, it stands for a profile of each program.
inline constexpr std::string_view trained_option = "--profile-use={profile}";

struct Benchmark : GoldenTest {
    std::filesystem::path profile;
    std::optional<std::string> large_output;  ///< Once it runs on its large input, for which nothing is recorded.

    /// Why a run is not right, if it is not.
    std::optional<Complaint> judge(const CodeRun& code_run) const;

    /// Runs `cminus` on it in the current folder, so that a path in `exec:./my-pass` means what the user meant. The
    /// code goes to standard output.
    ProcessResult compile(const std::vector<std::string>& pipeline_options, Seconds timeout) const;

    /// Makes its profile, on its present input. This and `enlarge` throw `InputError` if the run fails.
    void train(const std::filesystem::path& profile_to_write, Seconds timeout);
    /// Changes to its large input. What is right is then what the code of -O0 does.
    void enlarge(Seconds timeout);
};

/// Whether the test runs a program to its end, with a recorded output that every pipeline must give.
bool is_benchmark(const GoldenTest& test);

/// What its comment `large-input:` says, if it has one.
std::optional<std::string> large_input_of(const GoldenTest& test);

}  // namespace cminus::lab
