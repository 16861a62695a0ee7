#include "tools/common/golden_test.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cctype>
#include <exception>
#include <map>

#include "support/diff.hpp"
#include "support/files.hpp"
#include "support/options.hpp"
#include "support/suggest.hpp"
#include "support/text.hpp"
#include "tools/common/places.hpp"

namespace cminus {
namespace {

namespace fs = std::filesystem;

std::string_view without_marks(std::string_view comment) {
    return trim(comment.substr(std::min(comment.find_first_not_of("/*;#"), comment.size())));
}

/// The text of each line that is all comment. Code may look like a directive: `status: integer;` is C-Minor.
std::vector<std::string_view> comment_lines(std::string_view source, const fs::path& file) {
    const bool in_braces = file.extension() == ".tny";
    std::vector<std::string_view> comments;
    bool in_block = false;
    for (std::string_view line : split_lines(source)) {
        line = trim(line);
        if (in_block || line.starts_with(in_braces ? "{" : "/*")) {
            if (line.starts_with('{') && in_braces) line.remove_prefix(1);
            const std::size_t close = line.find(in_braces ? "}" : "*/");
            in_block = close == std::string_view::npos;
            comments.push_back(without_marks(line.substr(0, close)));
        } else if (line.starts_with("//") || line.starts_with(';') || line.starts_with('#')) {
            comments.push_back(without_marks(line));
        }
    }
    return comments;
}

std::optional<std::string_view> directive_value(std::string_view comment, std::string_view key) {
    return comment.starts_with(key) ? std::optional(trim(comment.substr(key.size()))) : std::nullopt;
}

/// The directive that a comment seems to be meant as, though it is none. The value must look right too, or a line of
/// prose such as "Input: two numbers" would count.
std::optional<std::string> misspelt_directive(std::string_view comment) {
    constexpr auto keys = std::to_array<std::string_view>({"options", "input", "status"});
    const std::string_view word = comment.substr(0, comment.find_first_of(" \t:="));
    const std::optional<std::string> key = closest(word, keys);
    if (!key || comment.starts_with(*key + ':') || word.find("utput") != word.npos) return std::nullopt;
    const std::size_t value = comment.find_first_not_of(" \t:=", word.size());
    if (value == comment.npos) return std::nullopt;
    const bool is_number = std::isdigit(static_cast<unsigned char>(comment[value])) != 0;
    return comment[value] == '-' || (is_number && key != "options") ? key : std::nullopt;
}

/// It is checked first, since a later format may give the other comments new meanings.
void check_format_version(const std::vector<std::string_view>& comments) {
    constexpr std::uint64_t newest = 1;
    for (const std::string_view comment : comments) {
        const auto stated = directive_value(comment, "golden-format:");
        if (stated && parse_number("golden-format:", *stated, 1, UINT32_MAX) > newest) {
            throw InputError(fmt::format("format version {} is newer than this program, which reads up to version {}",
                                         *stated, newest));
        }
    }
}

bool has_extension(const fs::path& file, std::initializer_list<std::string_view> extensions) {
    return std::ranges::find(extensions, file.extension().native()) != extensions.end();
}

bool is_expectation(const fs::path& file) { return has_extension(file, {stdout_extension, stderr_extension}); }

bool has_first_release_extension(const fs::path& file) {
    return has_extension(file, {".cm", ".c-", ".cminus", ".cminor", ".tac"});
}

bool has_options_comment(const fs::path& file) {
    if (is_expectation(file) || has_extension(file, {".tm", ".md"}) || file.native().ends_with('~')) return false;
    if (file_size(file) > default_max_file_bytes) return false;
    const std::string text = decode_text(read_file(file));
    const auto gives_options = [](std::string_view line) { return line.starts_with("options:"); };
    return std::ranges::any_of(comment_lines(text, file), gives_options);
}

/// A test with an expectation or options of its own is no course's, whatever lies beside it.
void read_test(GoldenTest& test, const fs::path& root, const CourseLayout& layout) {
    const fs::path& file = test.path;
    const bool is_ours = test.is_recorded() || has_options_comment(file);
    const std::optional<fs::path> out = is_ours ? std::nullopt : find_companion(file, ".out", root, layout);
    Directives& directives = test;
    if (out) {
        test.answer = read_answer(*out, layout.status_in_out.value_or(file.extension() == ".sy"));
        directives = {.options = TestOptions({"--run", "-w"}), .status = test.answer->status.value_or(0)};
    } else {
        test.is_optional = !is_ours && has_source_extension(file) && !has_first_release_extension(file);
        directives = read_directives(decode_text(read_file(file)), file);
    }
    const bool may_have_input_file = out || (has_source_extension(file) && !has_first_release_extension(file));
    if (!may_have_input_file || !test.input.empty()) return;
    if (const std::optional<fs::path> in = find_companion(file, ".in", root, layout)) test.input = read_file(*in);
}

GoldenTest load_test(const fs::path& file, const fs::path& root, const CourseLayout& layout) {
    GoldenTest test;
    test.path = file;
    try {
        read_test(test, root, layout);
    } catch (const std::exception& error) {
        test.defect = error.what();
    }
    return test;
}

std::vector<fs::path> visible_files_below(const fs::path& folder) {
    std::vector<fs::path> files;
    std::error_code error;
    for (fs::recursive_directory_iterator entry(folder, error), end; !error && entry != end; entry.increment(error)) {
        if (entry->path().filename().native().starts_with('.')) {
            entry.disable_recursion_pending();
        } else if (entry->is_regular_file()) {
            files.push_back(entry->path());
        }
    }
    if (error) throw FileError("cannot read '" + folder.string() + "': " + error.message());
    std::ranges::sort(files);
    return files;
}

/// An expectation that no test claims is a defect: the test has been renamed, or is not recognised.
std::map<std::string, GoldenTest> tests_by_name(const fs::path& folder, const CourseLayout& layout) {
    std::map<std::string, GoldenTest> tests;
    const std::vector<fs::path> files = visible_files_below(folder);
    const auto name_of = [&](const fs::path& file) { return file.lexically_relative(folder).replace_extension(); };
    for (const fs::path& file : files) {
        if (!has_first_release_extension(file) && !has_options_comment(file)) continue;
        const auto [place, is_new] = tests.try_emplace(name_of(file), load_test(file, folder, layout));
        if (!is_new) place->second.defect = "it would share its expectations with " + file.filename().string();
    }
    // The newer extensions take only the names that are left, so that a folder from release 1.0 keeps its meaning.
    for (const fs::path& file : files) {
        if (!has_source_extension(file) || tests.contains(name_of(file))) continue;
        tests.emplace(name_of(file), load_test(file, folder, layout));
    }
    for (const fs::path& file : files) {
        if (!is_expectation(file)) continue;
        tests.try_emplace(name_of(file), GoldenTest{{}, file, "", "no test of this name is beside it"});
    }
    return tests;
}

}  // namespace

Directives read_directives(std::string_view source, const fs::path& file) {
    const std::vector<std::string_view> comments = comment_lines(source, file);
    check_format_version(comments);
    Directives directives;
    std::optional<std::string> options;
    for (const std::string_view comment : comments) {
        if (const auto more = directive_value(comment, "options:")) options = options.value_or("").append(*more) + ' ';
        if (const std::optional<std::string> meant = misspelt_directive(comment)) {
            directives.warnings.push_back(
                fmt::format("'{}' is only a comment; did you mean '{}:'?", printable(comment), *meant));
        }
        if (const auto line = directive_value(comment, "input:")) directives.input.append(*line) += '\n';
        if (const auto status = directive_value(comment, "status:")) {
            directives.status = static_cast<int>(parse_number("status:", *status, 0, 255));
        }
    }
    directives.options = TestOptions(split_words(options.value_or("--run")));
    return directives;
}

fs::path GoldenTest::expectation_path(std::string_view extension) const {
    return fs::path(path).replace_extension(extension);
}

bool GoldenTest::is_recorded() const {
    return answer || exists(expectation_path(stdout_extension)) || exists(expectation_path(stderr_extension));
}

std::optional<std::string> GoldenTest::expectation(std::string_view extension) const {
    if (answer) return extension == stdout_extension ? std::optional(answer->output) : std::nullopt;
    const fs::path file = expectation_path(extension);
    return exists(file) ? std::optional(read_file(file)) : std::nullopt;
}

bool GoldenTest::expects_program_output() const {
    return options.has({"--run*"}) && !options.has({"--dump-*", "--stop-after", "-o*", "--output", "--sanitize"}) &&
           !expects_refusal();
}

bool GoldenTest::expects_refusal() const {
    return status != 0 && !expects_fault() &&
           expectation(stderr_extension).value_or("").find("error: ") != std::string::npos;
}

std::string GoldenTest::difference(std::string_view extension, std::string_view actual, bool colour) const {
    const std::string expected = expectation(extension).value_or("");
    if (expected == actual || decode_text(expected) == actual) return "";
    if (answer && expected == loosely(actual)) return "";
    // A runaway program's output is not worth comparing to its end.
    const std::string_view compared = actual.substr(0, 2 * expected.size() + 65536);
    const std::string diff =
        unified_diff(expected, compared, {answer ? answer->file : expectation_path(extension), "actual", colour});
    return indented(diff, 200);
}

bool GoldenTest::expects_fault() const {
    return expectation(stderr_extension).value_or("").find("run-time error: ") != std::string::npos;
}

bool GoldenTest::is_source() const { return !has_extension(path, {".tac", ".json"}); }

ProcessResult GoldenTest::run(const TestOptions& with_options, Seconds timeout) const {
    const std::string file = path.filename();
    Command command{with_options.words(), input, path.parent_path(), timeout};
    command.arguments.insert(command.arguments.begin(),
                             {beside_this_program("cminus"), file.starts_with('-') ? "./" + file : file});
    return run_process(command);
}

CodeRun GoldenTest::run_code(const Runner& runner, const OtherCompilation& compiled, Seconds timeout,
                             const std::vector<std::string>& more_options) const {
    const ScratchFolder scratch;
    Workplace workplace = Workplace::plain(scratch.path());
    if (!runner.command) {
        // The path of a library in `--link` is relative to the test.
        workplace.start = [this](Command command) {
            command.directory = path.parent_path();
            return run_process(command);
        };
    }
    const std::string code = compiled.code.value_or("");
    return runner.run_in(workplace,
                         {code, input, timeout, options.for_machine().with(more_options).words(), compiled.code_file});
}

std::vector<GoldenTest> find_golden_tests(const fs::path& place, const CourseLayout& layout) {
    if (std::error_code ignored; !layout.answers.empty() && !is_directory(layout.answers, ignored)) {
        throw FileError("there is no folder of answers '" + layout.answers.string() + "'");
    }
    std::map<std::string, GoldenTest> found;
    if (std::error_code ignored; is_regular_file(place, ignored)) {
        if (is_expectation(place)) throw FileError("'" + place.string() + "' is an expectation; name its test");
        GoldenTest test = load_test(place, place.parent_path(), layout);
        test.is_optional = false;
        found.emplace(place.stem(), std::move(test));
    } else {
        found = tests_by_name(place, layout);
    }
    const bool all_optional = std::ranges::all_of(found, [](const auto& entry) { return entry.second.is_optional; });
    std::vector<GoldenTest> tests;
    for (auto& [name, test] : found) {
        if (all_optional) test.is_optional = false;  // Release 1.0 refused such a folder.
        test.name = name;
        tests.push_back(std::move(test));
    }
    return tests;
}

}  // namespace cminus
