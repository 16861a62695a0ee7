// What the instructor decides, in `grade.toml` and on the command line. docs/reference/grading.md specifies the file.
#pragma once

#include <cstdint>
#include <filesystem>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "tools/common/course_layout.hpp"
#include "tools/common/other_compiler.hpp"
#include "tools/common/pattern.hpp"
#include "tools/common/runner.hpp"

namespace cminus::grade {

/// How to build a submission, compile a test with it, and run the code. What it leaves out, a more general one says.
struct Recipe {
    std::optional<std::string> build;  ///< A line for the shell.
    std::optional<CommandTemplate> compiler;
    Runner runner;

    Recipe overridden_by(const Recipe& special) const;
    /// Throws `UsageError` if it has none, or one that does not name `{source}`.
    OtherCompiler other_compiler(Seconds timeout) const;
};

struct Limits {
    unsigned build_seconds = 300;
    unsigned seconds = 10;  ///< For each compilation, and each run.
    unsigned memory_mb = 2048;
    unsigned processes = 256;  ///< A thread counts as one.
    unsigned output_mb = 16;
    unsigned disk_mb = 1024;
    unsigned submission_mb = 200;  ///< Unpacked.
};

constexpr std::uint64_t megabytes(unsigned count) { return std::uint64_t{count} << 20; }

/// The signs by which a compiler shows that it refuses a program, or its code that it has met a fault. One is enough.
struct Signs {
    bool any_status = true;     ///< Every status but 0.
    std::vector<int> statuses;  ///< Otherwise, these.
    bool by_silence = true;     ///< A compiler writes no code, or a program just halts.
    std::optional<Pattern> message;
    bool is_default = true;

    bool includes_status(int status) const;
};

/// What a test asks of a compiler.
enum class Expect : std::uint8_t { output, fault, accept, refuse, skip };

/// A `[tests.NAME]` table. Of two that match a test, the later one wins.
struct TestRule {
    std::string pattern;
    std::optional<double> points;  ///< For each test.
    std::optional<double> total;   ///< Shared among them.
    std::optional<bool> hidden;
    std::optional<Expect> expect;
    Recipe recipe;
};

/// A `[students.NAME]` table.
struct StudentRule {
    Recipe recipe;
    std::vector<std::string> only;  ///< Patterns for the tests that count. If there is none, all do.
};

struct Settings {
    Settings();

    Recipe recipe;
    Limits limits;
    Signs refusal, fault;
    CourseLayout layout;
    unsigned data_words = 0;                      ///< For `tm`. 0 leaves it to each test.
    std::vector<std::filesystem::path> readable;  ///< Folders that the sandbox shows, besides the system's.
    std::vector<TestRule> test_rules;
    std::map<std::string, StudentRule> student_rules;
};

/// The bytes are those of `file`. Throws `InputError`, with the line, for anything that it does not know.
Settings parse_settings(std::string_view bytes, const std::filesystem::path& file);

}  // namespace cminus::grade
