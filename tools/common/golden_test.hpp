// A golden test is one source file whose comments say how to run it, with what it should write in files beside it.
// docs/reference/golden.md specifies the format.
#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "support/process.hpp"
#include "tools/common/course_layout.hpp"
#include "tools/common/markup.hpp"
#include "tools/common/other_compiler.hpp"
#include "tools/common/runner.hpp"
#include "tools/common/test_options.hpp"

namespace cminus {

/// What a test's comments say.
struct Directives {
    TestOptions options;
    std::string input;
    int status = 0;
    std::vector<std::string> warnings;  ///< About comments that nearly are directives.
};

/// Throws `UsageError` if one is malformed, and `InputError` if the test is in a newer format than this version knows.
/// The file's name says whether braces make comments, as in TINY.
Directives read_directives(std::string_view source, const std::filesystem::path& file = {});

inline constexpr std::string_view stdout_extension = ".stdout";
inline constexpr std::string_view stderr_extension = ".stderr";

struct GoldenTest : Directives {
    std::filesystem::path path;          ///< As the user would write it.
    std::string name;                    ///< The path below the folder that was searched, with no extension.
    std::string defect;                  ///< Why the test cannot be run, if it cannot.
    std::optional<CourseAnswer> answer;  ///< Its `NAME.out`, which stands in for both expectations.
    /// Only its extension makes it a test, and release 1.0 did not know that one. So its folder must pass without it.
    bool is_optional = false;

    std::filesystem::path expectation_path(std::string_view extension) const;
    bool is_recorded() const;
    /// Nothing if there is no such file.
    std::optional<std::string> expectation(std::string_view extension) const;
    /// A diff against the expectation, or empty if they agree. The expectation may have any kind of line end.
    std::string difference(std::string_view extension, std::string_view actual, bool colour) const;

    /// Whether NAME.stdout is just what the program prints, so that any pipeline or compiler must give it too.
    bool expects_program_output() const;
    bool expects_fault() const;
    bool expects_refusal() const;
    /// Whether it is in a source language, and not a dump.
    bool is_source() const;

    /// Runs `cminus` on the file, from the file's own folder, so that messages are the same wherever the tool runs.
    ProcessResult run(const TestOptions& with_options, Seconds timeout) const;
    /// Runs someone's code for this program, on the test's input and with its options for the machine.
    CodeRun run_code(const Runner& runner, const OtherCompilation& compiled, Seconds timeout,
                     const std::vector<std::string>& more_options = {}) const;
};

/// The tests in and below a folder, in order of name; the place may also be one test's file. Throws `FileError` if it
/// does not exist.
std::vector<GoldenTest> find_golden_tests(const std::filesystem::path& place, const CourseLayout& layout = {});

}  // namespace cminus
