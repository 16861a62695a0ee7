#include "tools/golden/judge.hpp"

#include <fmt/format.h>

#include <optional>
#include <utility>

#include "support/files.hpp"
#include "support/options.hpp"
#include "tools/common/markup.hpp"
#include "tools/common/places.hpp"

namespace cminus::golden {
namespace {

Verdict failure(std::string reason, std::string details = "") {
    return {Result::failed, {std::move(reason), std::move(details)}};
}

Verdict never_recorded(const GoldenTest& test) {
    const std::string stem = test.path.stem();
    return failure(fmt::format("there is no {0}.stdout or {0}.out; record it with --update", stem));
}

/// Options that ask for no other output would leave a `.tm` file among the tests.
ProcessResult run_as_written(const GoldenTest& test, Seconds timeout) {
    if (test.options.has({"--run*", "--sanitize", "--check", "--stop-after", "--dump-*", "-o*", "--output"})) {
        return test.run(test.options, timeout);
    }
    const ScratchFolder scratch;
    return test.run(test.options.with({"-o", scratch.path() / "unused.tm"}), timeout);
}

Verdict wrong_ending(const GoldenTest& test, const ProcessResult& run) {
    std::string reason = "cminus " + run.describe();
    if (run.ending == Ending::exited) {
        reason += test.status == 0 ? fmt::format("; if that is right, say so in a comment 'status: {}'", run.code)
                                   : fmt::format(", not {}", test.status);
    }
    return failure(reason, excerpt(run.err));
}

bool runs_natively(const GoldenTest& test) {
    const std::vector<std::string> target = test.options.only({"--target"}).words();
    return test.options.has({"--run*"}) && !target.empty() && !target.back().ends_with("tm");
}

/// Runs the program after every pass of the test's pipeline. One that does not compile, or has no `main`, has no
/// behaviour to change. The step limit lets a test show the code of an endless loop. A real machine takes no such
/// limit, so there the time limit stands in for it.
std::optional<Verdict> change_of_behaviour(const GoldenTest& test, Seconds timeout) {
    if (test.options.has({"--sanitize"})) return std::nullopt;  // It runs no pass, and may well be unspecified.
    const TestOptions shown_only =
        test.options.without({"--run*", "--check", "--stop-after", "--dump-*", "--format", "-o*", "--output",
                              "--profile*", "--report", "--versus", "--remarks"});
    TestOptions options = shown_only.with({"--run", "--run-each"});
    if (!options.has({"--max-steps"}) && !runs_natively(test)) options = options.with({"--max-steps=10000000"});
    const ProcessResult run = test.run(options, 4 * timeout);
    if (run.ending == Ending::timed_out && runs_natively(test)) return std::nullopt;
    // A program may exit with the same status, but not with such a message.
    const bool pass_failed = run.code == exit_status::internal_error && run.err.find("cminus: ") != std::string::npos;
    if (run.ending == Ending::exited && !pass_failed) return std::nullopt;
    return failure("not recorded: with --run --run-each, cminus " + run.describe(), indented(run.err, 200));
}

std::string differences(const GoldenTest& test, const ProcessResult& run, bool colour) {
    return test.difference(stdout_extension, run.out, colour) + test.difference(stderr_extension, run.err, colour);
}

std::optional<Verdict> wrong_course_status(const GoldenTest& test, const ProcessResult& run) {
    if (!test.answer || !test.answer->status || run.exited_with(test.status)) return std::nullopt;
    return failure(fmt::format("the program {}, but {} ends with {}", run.describe(),
                               test.answer->file.filename().native(), test.status),
                   excerpt(run.err));
}

/// A course says nothing of standard error, where a program's timers report. But an error there is ours.
Verdict against_course_answer(const GoldenTest& test, const ProcessResult& run, bool colour) {
    const bool complained =
        run.code != 0 && (run.err.find("error: ") != std::string::npos || run.err.starts_with("cminus: "));
    if (run.ending != Ending::exited || complained) return failure("cminus " + run.describe(), excerpt(run.err));
    const std::string diff = test.difference(stdout_extension, run.out, colour);
    if (!diff.empty()) return failure("the output differs", diff);
    return wrong_course_status(test, run).value_or(Verdict{});
}

/// Whether it shows code, counts steps, or sets up the simulator.
bool is_about_the_tiny_machine(const GoldenTest& test) {
    return test.options.has({"--dump-*", "--stop-after", "--show*", "-o*", "--output", "--report", "--remarks",
                             "--stats", "--profile*", "--print-pipeline", "--engine", "--max-steps", "--dmem",
                             "--imem"});
}

void store(const std::filesystem::path& file, std::string_view text, bool wanted) {
    if (wanted) {
        write_file(file, text);
    } else {
        remove(file);
    }
}

}  // namespace

Verdict Judge::check(const GoldenTest& test) const {
    if (!test.is_recorded()) return never_recorded(test);
    GoldenTest aimed = test;
    if (!target.empty() && !test.options.has({"--target"})) {
        if (target != "tm" && is_about_the_tiny_machine(test))
            return {Result::skipped, {"it is about the Tiny Machine"}};
        aimed.options = test.options.with({"--target=" + target});
    }
    const ProcessResult run = run_as_written(aimed, timeout);
    if (test.answer) return against_course_answer(test, run, colour);
    if (!run.exited_with(test.status)) return wrong_ending(test, run);
    const std::string diffs = differences(test, run, colour);
    return diffs.empty() ? Verdict{} : failure("the output differs", diffs);
}

Verdict Judge::record(const GoldenTest& test) const {
    if (test.answer) return check(test);  // A course's answer is not ours to change.
    const ProcessResult run = run_as_written(test, timeout);
    if (!run.exited_with(test.status)) return wrong_ending(test, run);
    const std::string diffs = differences(test, run, colour);
    const bool is_new = !test.is_recorded();
    if (diffs.empty() && !is_new) return {};
    if (const std::optional<Verdict> refusal = change_of_behaviour(test, timeout)) return *refusal;
    store(test.expectation_path(stdout_extension), run.out, !run.out.empty() || run.err.empty());
    store(test.expectation_path(stderr_extension), run.err, !run.err.empty());
    return {Result::updated, is_new ? Complaint{"recorded"} : Complaint{"changed", diffs}};
}

Verdict Judge::check_with(const OtherCompiler& compiler, const GoldenTest& test) const {
    if (!test.is_source() || !test.expects_program_output()) {
        return {Result::skipped, {"it does not test what a source program prints"}};
    }
    if (!test.is_recorded()) return never_recorded(test);
    const OtherCompilation compiled = compiler.compile(read_file(test.path), test.path.filename());
    if (!compiled.code) return {Result::failed, compiled.failure};
    const CodeRun run = test.run_code(runner, compiled, timeout);
    // A compiler may exit with 0 after a crash that cut its code short.
    const std::string said = compiled.said.empty() ? "" : "  the compiler said:\n" + excerpt(compiled.said);
    if (const auto complaint = run.why_unfinished()) return failure(complaint->reason, complaint->details + said);
    const std::string diff = test.difference(stdout_extension, run.out, colour);
    if (!diff.empty()) {
        const std::string crash = run.ending == Ending::signalled ? ", and its code " + run.describe() : "";
        return failure("the output differs" + crash, excerpt(run.err) + diff + said);
    }
    if (const std::optional<Verdict> wrong = wrong_course_status(test, run)) return *wrong;
    if (!run.faulted() || test.expects_fault()) return {};
    return {Result::passed, {"the output is right, but a fault followed it", excerpt(run.err)}};
}

}  // namespace cminus::golden
