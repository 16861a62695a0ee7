#include "tools/lab/benchmark.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "support/diff.hpp"
#include "support/files.hpp"
#include "support/text.hpp"
#include "tools/common/places.hpp"

namespace cminus::lab {
namespace {

/// The language of a test and its machine, but not its pipeline.
ProcessResult run_unoptimised(const GoldenTest& test, const std::vector<std::string>& more, Seconds timeout) {
    const TestOptions own = test.options.only({"--lang", "--bounds", "--dmem", "--link", "--"});
    return test.run(own.with({"-w", "-O0", "--run"}).with(more), timeout);
}

InputError failure_of(const GoldenTest& test, std::string_view activity, const ProcessResult& run) {
    return InputError{fmt::format("{}: {} {}\n{}", test.path.string(), activity, run.describe(), excerpt(run.err))};
}

}  // namespace

std::optional<Complaint> Benchmark::judge(const CodeRun& code_run) const {
    if (std::optional<Complaint> complaint = code_run.why_unfinished()) return complaint;
    if (!code_run.exited_with(status)) return Complaint{"its code " + code_run.describe(), excerpt(code_run.err)};
    const std::string diff = large_output ? unified_diff(*large_output, code_run.out, {"-O0", "actual"})
                                          : difference(stdout_extension, code_run.out, false);
    if (diff.empty()) return std::nullopt;
    return Complaint{"the output differs", diff};
}

ProcessResult Benchmark::compile(const std::vector<std::string>& pipeline_options, Seconds timeout) const {
    const TestOptions all =
        options.only({"--lang", "--bounds", "--imem", "--dmem"}).with(pipeline_options).with({"-w", "-o", "-"});
    Command command{.arguments = all.words(), .timeout = timeout};
    std::ranges::replace(command.arguments, std::string(trained_option), "--profile-use=" + profile.string());
    command.arguments.insert(command.arguments.begin(), {beside_this_program("cminus"), absolute(path)});
    return run_process(command);
}

void Benchmark::train(const std::filesystem::path& profile_to_write, Seconds timeout) {
    profile = profile_to_write;
    const ProcessResult training = run_unoptimised(*this, {"--profile-generate=" + profile.string()}, timeout);
    if (!training.exited_with(status)) throw failure_of(*this, "the run for its profile", training);
}

void Benchmark::enlarge(Seconds timeout) {
    input = large_input_of(*this).value_or(input);
    const CodeRun reference{run_unoptimised(*this, {}, timeout)};
    if (reference.ending != Ending::exited || reference.faulted())
        throw failure_of(*this, "the run of -O0 on its large input", reference);
    status = reference.code;
    large_output = reference.out;
}

bool is_benchmark(const GoldenTest& test) {
    return !test.is_optional && test.expects_program_output() && !test.expects_fault() &&
           !test.options.has({"--max-steps"});
}

std::optional<std::string> large_input_of(const GoldenTest& test) {
    constexpr std::string_view label = "large-input:";
    const std::string source = decode_text(read_file(test.path));
    const std::size_t found = source.find(label);
    if (found == std::string::npos) return std::nullopt;
    const std::size_t start = found + label.size();
    const std::size_t end = std::min(source.find_first_of("\n}", start), source.find("*/", start));
    return std::string(trim(std::string_view(source).substr(start, end - start))) + '\n';
}

}  // namespace cminus::lab
