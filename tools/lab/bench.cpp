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
#include "tools/lab/c_column.hpp"
#include "tools/lab/native_run.hpp"
#include "tools/lab/passes.hpp"

namespace cminus::lab {
namespace {

/// This takes a compilation of its own, since remarks would add to the time that is measured.
bool is_held_back(const Pipeline& pipeline, const Benchmark& program, Seconds timeout) {
    if (!pipeline.is_ours() || pipeline.target() != "tm") return false;
    const TestOptions asking = TestOptions(pipeline.options).with({"--remarks=resolve-labels"});
    return program.compile(asking.words(), timeout).err.find(held_back_notice) != std::string::npos;
}

/// The options that stop our compiler at the text of its target.
std::vector<std::string> options_for_text(const Pipeline& pipeline) {
    std::vector<std::string> options = pipeline.options;
    const std::string target = pipeline.target();
    if (target != "tm")
        options.emplace_back(target == "llvm" ? "--stop-after=emit-llvm" : "--stop-after=emit-assembly");
    return options;
}

OtherCompilation compile_with(const Pipeline& pipeline, const Benchmark& program, Seconds timeout) {
    if (pipeline.compiler) return pipeline.compiler->compile(read_file(program.path), program.path.filename());
    if (!pipeline.c_compiler.empty()) return compile_as_c(pipeline.c_compiler, program, timeout);
    ProcessResult result = program.compile(options_for_text(pipeline), timeout);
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

/// Never 0, which a geometric mean cannot take.
double in_milliseconds(Seconds time) { return std::max(1000 * time.count(), 0.001); }

Measurement measure_one(const Pipeline& pipeline, const Benchmark& program, Seconds timeout) try {
    const OtherCompilation compiled = compile_with(pipeline, program, timeout);
    if (!compiled.code) return {.failure = compiled.failure};
    const CodeRun run = pipeline.target() == "tm"
                            ? program.run_code(Runner{}, compiled, timeout, {"--stats"})
                            : NativeProgram(pipeline, *compiled.code).run_counting(program, timeout);
    if (const std::optional<Complaint> complaint = program.judge(run)) return {.failure = *complaint};
    const Score score{statistic(run.err, "steps:"), statistic(run.err, "size:"),
                      in_milliseconds(compiled.processor_time)};
    if (score.steps == 0 || score.size == 0) return {.failure = {"its code " + run.describe(), excerpt(run.err)}};
    return {score};
} catch (const InputError& error) {
    return {.failure = {"its code does not link", excerpt(error.what())}};
}

void add_kinds(const Pipeline& pipeline, const Benchmark& program, Measurement& measurement, Seconds timeout) {
    if (!measurement.score || !pipeline.is_ours() || pipeline.target() != "tm") return;
    const OtherCompilation compiled = compile_with(pipeline, program, timeout);
    const CodeRun run = program.run_code(Runner{}, compiled, timeout, {"--profile=listing"});
    if (const std::optional<Complaint> complaint = program.judge(run)) {
        measurement = {.failure = *complaint};
    } else {
        measurement.kinds = count_kinds(compiled.code.value_or(""), run.err);
    }
}

void add_counters(const Pipeline& pipeline, const Benchmark& program, Measurement& measurement, Seconds timeout) {
    if (!measurement.score || !pipeline.is_ours()) return;
    const TestOptions asking = TestOptions(options_for_text(pipeline)).with({"--remarks", "--format=json"});
    measurement.counters = read_counters(program.compile(asking.words(), timeout).err);
}

}  // namespace

void Bench::for_each(const std::string& activity, std::size_t count,
                     const std::function<void(std::size_t)>& work) const {
    Progress progress(activity, activity.empty() ? 0 : count, between_logs);
    for_each_parallel(count, jobs, [&](std::size_t index) {
        work(index);
        progress.advance();
    });
}

void Bench::for_each_run(const std::string& activity, std::vector<Series>& all, const Work& work) const {
    for_each(activity, all.size() * programs.size(), [&](std::size_t run) {
        Series& series = all[run % all.size()];
        work(series.pipeline, programs[run / all.size()], series.measurements[run / all.size()]);
    });
}

std::vector<Series> Bench::measure(const std::vector<Pipeline>& pipelines, const std::string& activity) const {
    std::vector<Series> all;
    all.reserve(pipelines.size());
    for (const Pipeline& pipeline : pipelines) all.push_back({pipeline, std::vector<Measurement>(programs.size())});
    for_each_run(activity, all, [&](const Pipeline& pipeline, const Benchmark& program, Measurement& measurement) {
        measurement = measure_one(pipeline, program, timeout);
    });
    return all;
}

/// One program runs at a time. In each round the pipelines take turns, so that all meet the same weather.
void Bench::add_times(std::vector<Series>& all) const {
    Progress progress("timing", programs.size() * details.timed_runs, between_logs);
    for (std::size_t index = 0; index < programs.size(); ++index) {
        const Benchmark& program = programs[index];
        std::vector<std::optional<NativeProgram>> linked(all.size());
        for_each("", all.size(), [&](std::size_t column) {
            const Pipeline& pipeline = all[column].pipeline;
            if (!all[column].measurements[index].score) return;
            linked[column].emplace(pipeline, compile_with(pipeline, program, timeout).code.value_or(""));
        });
        for (std::size_t round = 0; round < details.timed_runs; ++round) {
            for (std::size_t turn = 0; turn < all.size(); ++turn) {
                const std::size_t column = (round + turn) % all.size();
                Measurement& measurement = all[column].measurements[index];
                if (!measurement.score) continue;
                const CodeRun run = linked[column]->run(program, timeout);
                measurement.run_times.push_back(in_milliseconds(run.processor_time));
                if (const std::optional<Complaint> complaint = program.judge(run))
                    measurement = {.failure = *complaint};
            }
            progress.advance();
        }
    }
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
    for_each("looking at the size budget", programs.size(), [&](std::size_t program) {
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
    if (details.kinds)
        for_each_run("sorting steps", experiment.series, [&](auto&... run) { add_kinds(run..., timeout); });
    if (details.counters)
        for_each_run("reading counters", experiment.series, [&](auto&... run) { add_counters(run..., timeout); });
    if (details.timed_runs > 0) add_times(experiment.series);
    for (const Series& series : experiment.series) {
        std::ranges::move(failures(series), std::back_inserter(experiment.failures));
    }
    if (const std::optional<std::string> note = note_on_budget(pipelines)) experiment.notes.push_back(*note);
    return experiment;
}

}  // namespace cminus::lab
