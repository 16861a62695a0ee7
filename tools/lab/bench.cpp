#include "tools/lab/bench.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cstdlib>
#include <iterator>
#include <utility>

#include "passes/budget.hpp"
#include "support/files.hpp"
#include "support/progress.hpp"
#include "support/text.hpp"
#include "tools/common/markup.hpp"
#include "tools/common/parallel.hpp"
#include "tools/common/places.hpp"
#include "tools/lab/native_run.hpp"

namespace cminus::lab {
namespace {

/// `cminus` runs in the current folder, so that a path in `exec:./my-pass` means what the user meant.
ProcessResult run_cminus(const std::vector<std::string>& more_options, const GoldenTest& program, Seconds timeout) {
    const TestOptions options =
        program.options.only({"--lang", "--bounds", "--imem", "--dmem"}).with(more_options).with({"-w", "-o", "-"});
    Command command{.arguments = options.words(), .timeout = timeout};
    command.arguments.insert(command.arguments.begin(), {beside_this_program("cminus"), absolute(program.path)});
    return run_process(command);
}

/// This takes a compilation of its own, since remarks would add to the time that is measured.
bool is_held_back(const Pipeline& pipeline, const GoldenTest& program, Seconds timeout) {
    if (pipeline.compiler || pipeline.target() != "tm") return false;
    const TestOptions asking = TestOptions(pipeline.options).with({"--remarks=resolve-labels"});
    return run_cminus(asking.words(), program, timeout).err.find(held_back_notice) != std::string::npos;
}

OtherCompilation compile_with(const Pipeline& pipeline, const GoldenTest& program, Seconds timeout) {
    if (pipeline.compiler) return pipeline.compiler->compile(read_file(program.path), program.path.filename());
    std::vector<std::string> options = pipeline.options;
    const std::string target = pipeline.target();
    if (target != "tm")
        options.emplace_back(target == "llvm" ? "--stop-after=emit-llvm" : "--stop-after=emit-assembly");
    ProcessResult result = run_cminus(options, program, timeout);
    if (!result.succeeded()) return {.failure = {"cminus " + result.describe(), excerpt(result.err)}};
    return {.code = std::move(result.out), .processor_time = result.processor_time};
}

/// The number on a line of `tm --stats`, or 0.
double statistic(std::string_view report, std::string_view label) {
    for (const std::string_view line : split_lines(report)) {
        if (line.starts_with(label)) return std::strtod(std::string(line.substr(label.size())).c_str(), nullptr);
    }
    return 0;
}

Measurement measure_one(const Pipeline& pipeline, const GoldenTest& program, Seconds timeout) {
    const OtherCompilation compiled = compile_with(pipeline, program, timeout);
    if (!compiled.code) return {.failure = compiled.failure};
    const std::string target = pipeline.target();
    const Toolchain toolchain{.target = target, .optimises = !TestOptions(pipeline.options).has({"-O0"})};
    const CodeRun run = target == "tm" ? program.run_code(Runner{}, compiled, timeout, {"--stats"})
                                       : run_natively(toolchain, *compiled.code, program, timeout);
    if (const std::optional<Complaint> complaint = run.why_unfinished()) return {.failure = *complaint};
    const double milliseconds = std::max(1000 * compiled.processor_time.count(), 0.001);  // A mean cannot take 0.
    const Score score{statistic(run.err, "steps:"), statistic(run.err, "size:"), milliseconds};
    if (!run.exited_with(program.status) || score.steps == 0 || score.size == 0) {
        return {.failure = {"its code " + run.describe(), excerpt(run.err)}};
    }
    const std::string diff = program.difference(stdout_extension, run.out, false);
    return diff.empty() ? Measurement{score} : Measurement{.failure = {"the output differs", diff}};
}

}  // namespace

bool is_benchmark(const GoldenTest& test) {
    return !test.is_optional && test.expects_program_output() && !test.expects_fault() &&
           !test.options.has({"--max-steps"});
}

std::vector<Series> Bench::measure(const std::vector<Pipeline>& pipelines, const std::string& activity) const {
    std::vector<Series> all;
    all.reserve(pipelines.size());
    for (const Pipeline& pipeline : pipelines) all.push_back({pipeline, std::vector<Measurement>(programs.size())});
    const std::size_t runs = pipelines.size() * programs.size();
    Progress progress(activity, activity.empty() ? 0 : runs);
    for_each_parallel(runs, jobs, [&](std::size_t run) {
        Series& series = all[run % all.size()];
        series.measurements[run / all.size()] = measure_one(series.pipeline, programs[run / all.size()], timeout);
        progress.advance();
    });
    return all;
}

std::vector<Complaint> Bench::failures(const Series& series) const {
    const std::string culprit = series.pipeline.compiler ? series.pipeline.name : series.pipeline.command();
    std::vector<Complaint> complaints;
    for (std::size_t program = 0; program < programs.size(); ++program) {
        const Measurement& measurement = series.measurements[program];
        if (measurement.score) continue;
        const auto& [reason, details] = measurement.failure;
        complaints.push_back({fmt::format("{} with {}: {}", programs[program].name, culprit, reason), details});
    }
    return complaints;
}

std::optional<std::string> Bench::note_on_budget(const std::vector<Pipeline>& pipelines) const {
    std::vector<char> held_back(programs.size());
    for_each_parallel(programs.size(), jobs, [&](std::size_t program) {
        const auto holds_back = [&](const Pipeline& pipeline) {
            return is_held_back(pipeline, programs[program], timeout);
        };
        held_back[program] = std::ranges::any_of(pipelines, holds_back) ? 1 : 0;
    });
    std::vector<std::string_view> names;
    for (std::size_t program = 0; program < programs.size(); ++program) {
        if (held_back[program] != 0) names.push_back(programs[program].name);
    }
    if (names.empty()) return std::nullopt;
    return fmt::format("The size budget bent this comparison: it held the optimiser back in {}. -O3 has no budget.",
                       fmt::join(names, ", "));
}

Experiment Bench::compare(std::string title, const std::vector<Pipeline>& pipelines) const {
    Experiment experiment{.title = std::move(title), .series = measure(pipelines, "measuring")};
    std::ranges::transform(programs, std::back_inserter(experiment.programs), &GoldenTest::name);
    for (const Series& series : experiment.series) {
        std::ranges::move(failures(series), std::back_inserter(experiment.failures));
    }
    if (const std::optional<std::string> note = note_on_budget(pipelines)) experiment.notes.push_back(*note);
    return experiment;
}

}  // namespace cminus::lab
