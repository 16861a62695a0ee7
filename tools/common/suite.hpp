// The options by which `cminus-golden` and `cminus-lab` choose tests and run them.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "passes/language/front_end.hpp"
#include "support/options.hpp"
#include "support/process.hpp"
#include "tools/common/golden_test.hpp"
#include "tools/common/other_compiler.hpp"

namespace cminus {

struct SuiteOptions {
    std::vector<std::string> filters;
    std::vector<std::string> compiler_commands;
    Runner runner;  ///< For the code of those compilers.
    CourseLayout layout;
    std::vector<std::string> more_options;  ///< For `cminus`, in every test.
    std::optional<Language> language;
    unsigned data_words = 0;  ///< 0 leaves it to each test.
    unsigned jobs = 1;
    unsigned timeout_seconds = 30;

    void add_to(CommandLine& line);

    Seconds timeout() const { return Seconds(timeout_seconds); }
    std::vector<OtherCompiler> compilers() const;
    /// Throws `InputError` for a place with no tests, or if the filters leave none.
    std::vector<GoldenTest> tests_in(const std::vector<std::string>& places) const;
};

}  // namespace cminus
