// The tests of a suite as questions: what each asks of a compiler, and what it is worth.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "tools/common/golden_test.hpp"
#include "tools/grade/settings.hpp"

namespace cminus::grade {

struct Question {
    GoldenTest test;
    std::string source;
    std::string expected;  ///< The program's output.
    Expect expect = Expect::output;
    double points = 1;
    bool hidden = false;
    Recipe recipe;  ///< What is special to this test.

    bool runs() const { return expect == Expect::output || expect == Expect::fault; }
    /// A pattern is a test's name, with or without its extension, or a folder's. It may have a shell's wildcards.
    bool matches(const std::string& pattern) const;
    /// The exit status that the program must have, if it matters.
    std::optional<int> status() const;
};

struct Rubric {
    /// The hidden ones come last. So a compiler cannot keep one, and print it where the student will see it.
    std::vector<Question> questions;
    std::vector<std::string> skipped;  ///< The names of tests that cannot judge another compiler, such as dumps.
};

/// Throws `InputError` for a test that is defective or lacks its expectation, and for a pattern that matches none.
Rubric make_rubric(const std::filesystem::path& suite, const Settings& settings);

}  // namespace cminus::grade
