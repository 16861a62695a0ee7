// cminus-lab: optimisation experiments over a folder of golden tests.
#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <iterator>

#include "support/files.hpp"
#include "support/options.hpp"
#include "tools/common/places.hpp"
#include "tools/common/suite.hpp"
#include "tools/lab/ablate.hpp"
#include "tools/lab/c_column.hpp"
#include "tools/lab/native_run.hpp"
#include "tools/lab/output.hpp"
#include "tools/lab/pipelines.hpp"
#include "tools/lab/search.hpp"

namespace cminus::lab {
namespace {

enum class Task : std::uint8_t { compare, ablate, search };
enum class Format : std::uint8_t { text, csv, json, svg };

struct Options {
    Task task = Task::compare;
    std::vector<std::string> places;
    std::vector<std::string> pipelines;
    std::vector<std::string> c_compilers;
    std::string target;
    bool large = false;
    Details details;
    unsigned seconds_between_logs = 10;
    SuiteOptions suite;
    SearchOptions search;
    std::optional<Format> format;
    std::string output = "-";
};

constexpr std::string_view tasks_in_brief = R"(Commands:
  compare   pipelines side by side: steps, size and compile time
  ablate    what a pipeline loses without each of its passes
  search    look for a better order of passes, and report it on programs that the search did not see

The programs are the golden tests in each FOLDER, or else the benchmarks that come with cminus.
A run with wrong output gets no score, and the exit status is then 1.)";

void add_detail_options(CommandLine& line, Options& options) {
    line.section("Compare");
    line.value("cc", "COMMAND", options.c_compilers,
               "add a C compiler, as in 'gcc -O2'; may be repeated, and makes x86-64 the default target");
    line.flag("kinds", options.details.kinds,
              "break the steps of TM code down: checks, spills, calls, jumps and so on");
    line.flag("counters", options.details.counters, "show what each pass did, missed and counted");
    const auto set_runs = [&options](const std::string& runs) {
        options.details.timed_runs = runs.empty() ? 10 : static_cast<unsigned>(parse_number("--time", runs, 2, 1000));
    };
    line.optional_value("time", "N", set_runs,
                        "time N runs on this machine's processor, with a confidence interval (default: 10)");
}

void check_options(const Options& options, const std::string& task) {
    const Details& details = options.details;
    const bool has_others = !options.suite.compiler_commands.empty() || !options.c_compilers.empty();
    if (options.task != Task::compare && (options.pipelines.size() > 1 || has_others))
        throw UsageError(task + " works on one --pipeline, and takes no --compiler or --cc");
    if (options.task != Task::compare && (details.kinds || details.counters || details.timed_runs > 0))
        throw UsageError("--kinds, --counters and --time are for compare");
    if (!options.c_compilers.empty() && options.target != "x86-64" && options.target != "riscv64")
        throw UsageError("--cc needs the target x86-64 or riscv64");
    for (const std::string& command : options.c_compilers) {
        if (split_words(command).empty()) throw UsageError("--cc needs a command");
    }
}

Options parse_options(int argc, char** argv) {
    Options options;
    CommandLine line("cminus-lab", "compare|ablate|search [options] [FOLDER|FILE...]",
                     "Measures optimisation pipelines, exactly, in executed instructions.");
    line.value("pipeline,p", "[NAME=]OPTIONS", options.pipelines,
               "options for cminus, as in -O1 or 'mine=-O2 --disable=PASS'; may be repeated, and the first is the "
               "baseline (default: -O0, -O1, -O2 and -Os for compare, otherwise -O2)");
    line.value("target", "TARGET", options.target, "measure the code for this machine, under QEMU (default: tm)");
    options.suite.add_to(line);
    line.choice<Format>("format", {"text", "csv", "json", "svg"}, options.format,
                        "the form of the results (default: by the extension of -o, or else text)");
    line.value("output,o", "PATH", options.output, "write the results there, not to standard output");
    line.flag("large", options.large, "only the programs that have a large input, and on that input");
    line.number("progress", options.seconds_between_logs,
                "without a terminal, log the progress every N seconds (default: 10)");
    add_detail_options(line, options);
    line.section("Search");
    line.number("seed", options.search.seed, "decides the candidates, and which programs they see (default: 1)");
    line.number("budget", options.search.budget, "try N pipelines (default: 200)", 1, 1'000'000);
    line.choice<SearchOptions::Goal>("goal", {"steps", "size"}, options.search.goal, "what to reduce (default: steps)");
    line.epilogue(std::string(tasks_in_brief));

    const Operands operands = line.parse(argc, argv);
    if (operands.files.empty()) throw UsageError("say what to do: compare, ablate or search");
    options.task = static_cast<Task>(parse_choice("the command", operands.files[0], {"compare", "ablate", "search"}));
    options.places.assign(operands.files.begin() + 1, operands.files.end());
    std::ranges::copy(operands.arguments, std::back_inserter(options.places));
    const bool is_native = !options.c_compilers.empty() || options.details.timed_runs > 0;
    if (is_native && options.target.empty()) options.target = "x86-64";
    check_options(options, operands.files[0]);
    return options;
}

Bench choose_programs(const Options& options) {
    SuiteOptions suite = options.suite;
    std::vector<std::string> places = options.places;
    const bool has_other_compilers = !suite.compiler_commands.empty(), has_c = !options.c_compilers.empty();
    if (places.empty()) {
        places = {beside_this_program(CMINUS_BENCHMARKS)};
        if ((has_other_compilers || has_c) && !suite.language) suite.language = Language::louden;
    }
    Bench bench{{}, suite.jobs, suite.timeout(), Seconds(options.seconds_between_logs), options.details};
    for (GoldenTest& test : suite.tests_in(places)) {
        if (!test.defect.empty()) throw InputError(test.path.string() + ": " + test.defect);
        if (!is_benchmark(test) || (has_other_compilers && !test.is_source())) continue;
        if ((has_c && !is_nearly_c(test)) || (options.large && !large_input_of(test))) continue;
        if (!test.is_recorded()) {
            throw InputError(test.path.string() + " has no expected output; record it with cminus-golden --update");
        }
        if (places.size() > 1) test.name = std::filesystem::path(test.path).replace_extension();
        bench.programs.push_back({std::move(test)});
    }
    if (bench.programs.empty()) {
        throw InputError(fmt::format("none of the tests runs a {}program to its end{}", has_c ? "C-Minus or SysY " : "",
                                     options.large ? " and has a 'large-input:' comment" : ""));
    }
    return bench;
}

/// A lone pipeline, or other compilers alone, are set beside -O2.
std::vector<Pipeline> choose_pipelines(const Options& options) {
    std::vector<std::string> ours = options.pipelines;
    const std::vector<OtherCompiler> others = options.suite.compilers();
    const std::size_t columns = ours.size() + others.size() + options.c_compilers.size();
    if (options.task == Task::compare && columns == 0) {
        ours = {"-O0", "-O1", "-O2", "-Os"};
    } else if (ours.empty() || (options.task == Task::compare && columns == 1 && ours[0] != "-O2")) {
        ours.insert(ours.begin(), "-O2");
    }
    std::vector<Pipeline> pipelines;
    for (const std::string& text : ours) pipelines.push_back(parse_pipeline(text, options.target));
    for (const OtherCompiler& other : others) pipelines.push_back({other.name_among(others), {}, other});
    for (const std::string& command : options.c_compilers)
        pipelines.push_back({.name = command, .options = {"--target=" + options.target}, .c_compiler = command});
    return pipelines;
}

Experiment compare(const Bench& bench, const std::vector<Pipeline>& pipelines) {
    const Details& details = bench.details;
    if (details.timed_runs > 0 && !std::ranges::all_of(pipelines, runs_on_this_machine))
        throw UsageError("--time needs code for this machine's own processor, in every column");
    const auto is_our_tm_code = [](const Pipeline& each) { return each.is_ours() && each.target() == "tm"; };
    if (details.kinds && std::ranges::none_of(pipelines, is_our_tm_code))
        throw UsageError("--kinds is only for the Tiny Machine");

    constexpr std::size_t most_columns = 8;
    Experiment experiment = bench.compare("Pipelines compared (lower is better)", pipelines);
    const bool has_details = details.kinds || details.counters || details.timed_runs > 0;
    if (pipelines.size() > most_columns && !has_details) experiment.view = Experiment::View::against_baseline;
    return experiment;
}

bool is_trained(const Pipeline& pipeline) { return std::ranges::count(pipeline.options, trained_option) > 0; }

Experiment conduct(const Options& options) {
    Bench bench = choose_programs(options);
    const std::vector<Pipeline> pipelines = choose_pipelines(options);
    const bool needs_profiles = std::ranges::any_of(pipelines, is_trained);
    const ScratchFolder profiles;
    bench.for_each("preparing", needs_profiles || options.large ? bench.programs.size() : 0, [&](std::size_t index) {
        if (needs_profiles) bench.programs[index].train(profiles.path() / std::to_string(index), bench.timeout);
        if (options.large) bench.programs[index].enlarge(bench.timeout);
    });

    Experiment experiment = options.task == Task::compare  ? compare(bench, pipelines)
                            : options.task == Task::ablate ? ablate(bench, pipelines[0])
                                                           : search(bench, pipelines[0], options.search);
    if (needs_profiles && !options.large)
        experiment.notes.emplace_back(
            "The profiles were made on the inputs that were measured. With --large they differ.");
    return experiment;
}

Format format_by_name(std::string_view path) {
    if (path.ends_with(".csv")) return Format::csv;
    if (path.ends_with(".json")) return Format::json;
    return path.ends_with(".svg") ? Format::svg : Format::text;
}

void show_failures(const std::vector<Complaint>& failures) {
    constexpr std::size_t most_in_full = 5;
    for (std::size_t index = 0; const Complaint& failure : failures) {
        fmt::print(stderr, "FAIL {}\n{}", failure.reason, index++ < most_in_full ? failure.details : "");
    }
}

int run(const Options& options) {
    constexpr std::array writers{as_table, as_csv, as_json, as_svg};
    require_writable(options.output);
    const Experiment experiment = conduct(options);
    show_failures(experiment.failures);
    const Format format = options.format.value_or(format_by_name(options.output));
    write_file(options.output, writers[static_cast<std::size_t>(format)](experiment));
    if (experiment.failures.empty()) return exit_status::success;
    throw InputError("there is no score for " + counted(experiment.failures.size(), "run"));
}

}  // namespace
}  // namespace cminus::lab

int main(int argc, char** argv) {
    return cminus::guarded_main("cminus-lab", [&] { return cminus::lab::run(cminus::lab::parse_options(argc, argv)); });
}
