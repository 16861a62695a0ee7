// What the lab learns about passes by asking `cminus`, so that a new pass needs nothing here.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "tools/common/test_options.hpp"
#include "tools/lab/experiment.hpp"

namespace cminus::lab {

/// The entries of `--passes`: names, with parameters or as `exec:PROGRAM`.
using PassList = std::vector<std::string>;

struct PassFacts {
    std::string name;
    std::string input;
    std::string output;
    bool required = false;
};

std::vector<PassFacts> list_passes(const std::string& target);

/// The passes that these options run. Throws `UsageError`, in `cminus`'s words, if it refuses them.
PassList passes_run_by(const std::vector<std::string>& options);

/// From what `cminus --remarks --format=json` wrote on standard error.
std::optional<PassCounters> read_counters(std::string_view messages);

std::string passes_option(const PassList& passes);

/// What is left to add to a `--passes` that spells out the whole pipeline.
TestOptions without_choice_of_passes(const TestOptions& options);

/// `inline` for `inline:size=40`; the whole entry for `exec:PROGRAM`.
std::string pass_name(const std::string& entry);
bool is_external(std::string_view entry);

}  // namespace cminus::lab
