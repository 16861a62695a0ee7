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
    std::string target;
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
    if (options.task != Task::compare && (options.pipelines.size() > 1 || !options.suite.compiler_commands.empty())) {
        throw UsageError(operands.files[0] + " works on one --pipeline, and takes no --compiler");
    }
    return options;
}

Bench choose_programs(const Options& options) {
    SuiteOptions suite = options.suite;
    std::vector<std::string> places = options.places;
    const bool has_other_compilers = !suite.compiler_commands.empty();
    if (places.empty()) {
        places = {beside_this_program(CMINUS_BENCHMARKS)};
        if (has_other_compilers && !suite.language) suite.language = Language::louden;
    }
    Bench bench{{}, suite.jobs, suite.timeout()};
    for (GoldenTest& test : suite.tests_in(places)) {
        if (!test.defect.empty()) throw InputError(test.path.string() + ": " + test.defect);
        if (!is_benchmark(test) || (has_other_compilers && !test.is_source())) continue;
        if (!test.is_recorded()) {
            throw InputError(test.path.string() + " has no expected output; record it with cminus-golden --update");
        }
        if (places.size() > 1) test.name = std::filesystem::path(test.path).replace_extension();
        bench.programs.push_back(std::move(test));
    }
    if (bench.programs.empty()) throw InputError("none of the tests runs a program to its end");
    return bench;
}

/// A lone pipeline, or other compilers alone, are set beside -O2.
Experiment compare(const Bench& bench, const Options& options) {
    std::vector<std::string> ours = options.pipelines;
    const std::vector<OtherCompiler> others = options.suite.compilers();
    if (ours.empty() && others.empty()) {
        ours = {"-O0", "-O1", "-O2", "-Os"};
    } else if (ours.empty() || (ours.size() + others.size() == 1 && ours[0] != "-O2")) {
        ours.insert(ours.begin(), "-O2");
    }
    std::vector<Pipeline> pipelines;
    for (const std::string& text : ours) pipelines.push_back(parse_pipeline(text, options.target));
    for (const OtherCompiler& other : others) pipelines.push_back({other.name_among(others), {}, other});

    constexpr std::size_t most_columns = 8;
    Experiment experiment = bench.compare("Pipelines compared (lower is better)", pipelines);
    if (pipelines.size() > most_columns) experiment.view = Experiment::View::against_baseline;
    return experiment;
}

Experiment conduct(const Options& options) {
    const Bench bench = choose_programs(options);
    if (options.task == Task::compare) return compare(bench, options);
    const Pipeline baseline = parse_pipeline(options.pipelines.empty() ? "-O2" : options.pipelines[0], options.target);
    return options.task == Task::ablate ? ablate(bench, baseline) : search(bench, baseline, options.search);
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
