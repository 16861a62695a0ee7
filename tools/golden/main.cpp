// cminus-golden: runs folders of golden tests, records them, or grades other compilers by them.
#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>
#include <cstdlib>
#include <functional>
#include <iterator>
#include <mutex>

#include "support/files.hpp"
#include "support/options.hpp"
#include "support/progress.hpp"
#include "support/terminal.hpp"
#include "tools/common/parallel.hpp"
#include "tools/common/places.hpp"
#include "tools/common/suite.hpp"
#include "tools/golden/judge.hpp"
#include "tools/golden/report.hpp"

namespace cminus::golden {
namespace {

struct Options {
    SuiteOptions suite;
    std::vector<std::string> places;
    std::optional<std::string> junit;
    std::string target;
    bool update = false;
    bool verbose = false;
    bool quiet = false;
    bool colour = wants_colour(STDOUT_FILENO);
};

constexpr std::string_view format_in_brief = R"(A test is a source or .tac file, whose comment lines may say:
  options: OPTIONS   for cminus (default: --run)
  input: TEXT        one line of the program's input
  status: N          the exit status (default: 0)
NAME.stdout and NAME.stderr, beside it, hold what it should write. A course's
NAME.in and NAME.out will do instead, beside it or in a parallel folder.
The exit status is 1 if a test fails, or if there is none.)";

Options parse_options(int argc, char** argv) {
    Options options;
    CommandLine line("cminus-golden", "[options] FOLDER|FILE...",
                     "Runs golden tests: programs with their expected output beside them.");
    line.flag("update", options.update, "record what each test writes now as its expectation");
    options.suite.add_to(line);
    options.suite.runner.add_options(line);
    options.suite.layout.add_options(line);
    const auto add_to_every_test = [&](const std::string& text) {
        std::ranges::copy(split_words(text), std::back_inserter(options.suite.more_options));
    };
    line.value("options", "OPTIONS", add_to_every_test, "add these options of cminus to every test; may be repeated");
    line.value("target", "TARGET", options.target, "compile for this target, and skip the tests that are about TM");
    line.value("junit", "PATH", options.junit, "also write the results as JUnit XML");
    line.flag("verbose,v", options.verbose, "list passed and skipped tests too");
    line.flag("quiet,q", options.quiet, "print only the totals");
    line.epilogue(std::string(format_in_brief));
    const Operands operands = line.parse(argc, argv);
    options.places = operands.files;
    options.places.insert(options.places.end(), operands.arguments.begin(), operands.arguments.end());
    if (options.places.empty()) throw UsageError("name a folder of tests");
    if (options.update && !options.suite.compiler_commands.empty()) {
        throw UsageError("--update records what cminus does, so it cannot be used with --compiler");
    }
    if (!options.target.empty() && (options.update || !options.suite.compiler_commands.empty())) {
        throw UsageError("--target checks cminus against what is recorded, so it takes no --update or --compiler");
    }
    if (!options.suite.runner.is_plain_tm() && options.suite.compiler_commands.empty()) {
        throw UsageError("--runner and --output-filter need --compiler");
    }
    return options;
}

using Trial = std::function<Verdict(const GoldenTest&)>;

Verdict timed(const Trial& trial, const GoldenTest& test) {
    const auto start = std::chrono::steady_clock::now();
    Verdict verdict = test.defect.empty() ? trial(test) : Verdict{Result::failed, {test.defect}};
    if (test.is_optional && verdict.result == Result::failed) verdict.result = Result::skipped;
    verdict.elapsed = std::chrono::steady_clock::now() - start;
    return verdict;
}

/// Verdicts are printed as soon as all earlier ones are known, so the order does not depend on `--jobs`.
Sheet run_tests(const Options& options, const std::vector<GoldenTest>& tests, Sheet sheet, const Trial& trial) {
    Progress progress("testing", tests.size());
    std::vector<std::optional<Verdict>> waiting(tests.size());
    std::mutex mutex;
    for_each_parallel(tests.size(), options.suite.jobs, [&](std::size_t index) {
        Verdict own = timed(trial, tests[index]);
        const std::scoped_lock lock(mutex);
        waiting[index] = std::move(own);
        for (std::size_t next = sheet.verdicts.size(); next < tests.size() && waiting[next]; ++next) {
            const Verdict& verdict = sheet.verdicts.emplace_back(std::move(*waiting[next]));
            const bool is_routine = verdict.result == Result::skipped && !tests[next].is_optional;
            const bool is_news = !is_routine && !verdict.note.reason.empty();
            if (!options.quiet && (is_news || options.verbose))
                progress.print(describe(tests[next], verdict, options.colour));
        }
        progress.advance();
    });
    return sheet;
}

std::vector<Sheet> run_suite(const Options& options, const std::vector<GoldenTest>& tests) {
    const Judge judge{options.suite.timeout(), options.colour, options.target, options.suite.runner};
    const std::vector<OtherCompiler> compilers = options.suite.compilers();
    if (compilers.empty()) {
        return {run_tests(options, tests, {"cminus", "cminus"},
                          std::bind_front(options.update ? &Judge::record : &Judge::check, judge))};
    }
    std::vector<Sheet> sheets;
    for (const OtherCompiler& compiler : compilers) {
        const Sheet blank{compiler.name_among(compilers), compiler.command().text()};
        if (compilers.size() > 1 && !options.quiet) fmt::print("== {}\n", blank.name);
        sheets.push_back(run_tests(options, tests, blank, std::bind_front(&Judge::check_with, judge, compiler)));
    }
    if (compilers.size() > 1 && !options.quiet) fmt::print("== Totals\n");
    return sheets;
}

int run(const Options& options) {
    unsetenv("CLICOLOR_FORCE");  // What `cminus` writes must not depend on who runs the tests.
    if (options.junit) require_writable(*options.junit);
    const std::vector<GoldenTest> tests = options.suite.tests_in(options.places);
    const std::vector<Sheet> sheets = run_suite(options, tests);
    write_file("-", totals(sheets));
    if (options.junit) write_file(*options.junit, junit_xml(tests, sheets));
    if (sheets[0].count(Result::skipped) == tests.size()) {
        if (options.suite.compiler_commands.empty()) throw InputError("every test was skipped; --verbose says why");
        throw InputError("no test suits --compiler, which needs source programs that are run for their output");
    }
    const bool failed = std::ranges::any_of(sheets, [](const Sheet& sheet) { return sheet.count(Result::failed) > 0; });
    return failed ? exit_status::bad_input : exit_status::success;
}

}  // namespace
}  // namespace cminus::golden

int main(int argc, char** argv) {
    return cminus::guarded_main("cminus-golden",
                                [&] { return cminus::golden::run(cminus::golden::parse_options(argc, argv)); });
}
