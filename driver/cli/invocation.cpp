#include "driver/cli/invocation.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <climits>
#include <filesystem>

#include "driver/pipeline.hpp"
#include "support/files.hpp"
#include "tm/options.hpp"

namespace cminus {
namespace {

constexpr std::string_view examples_and_statuses = R"(Examples:
  cminus gcd.cm                      write gcd.tm
  cminus --run gcd.cm                compile and run
  cminus -S gcd.cm                   write gcd.s, for x86-64
  cminus --sanitize gcd.cm           find out why a program misbehaves
  cminus --dump-changed gcd.cm       show what each pass did

Exit status:
  0    success; with --run, the value of main, except in louden and guelph
  1    errors in the input
  2    bad usage, or a file that cannot be read or written
  3    a fault in the running program
  70   a pass failed)";

/// For an option that takes a list, and adds to it when repeated.
CommandLine::Handler append_to(std::string& list) {
    return [&list](const std::string& more) { list += ',' + more; };
}

void add_main_options(CommandLine& line, Invocation& to) {
    line.value("output,o", "PATH", to.output, "write there, not to FILE's name with .tm; '-' is standard output");
    line.flag("run", to.run, "compile and run; write no file unless -o says so");
    line.flag("check", to.check, "report errors and warnings only");
    line.choice<OutputFormat>("format", {"text", "json", "dot"}, to.format,
                              "the form of dumps, diagnostics, remarks and --list-passes");

    LanguageOptions& language = to.language;
    line.section("Language");
    line.choice<Language>("lang", {language_names.begin(), language_names.end()}, language.language,
                          "the language (default: detected from the text)");
    line.flag("pedantic", language.pedantic, "refuse the extensions");
    line.choice<Bounds>("bounds", {bounds_names.begin(), bounds_names.end()}, language.bounds,
                        "subscript checks (default: lower in louden and cminusf, none in sysy, otherwise both)");
    line.flag(",w", [&language] { language.warnings = Warnings::silenced; }, "show no warnings");
    const auto harden = [&language](const std::string& word) {
        parse_choice("-W", word, {"error"});
        language.warnings = Warnings::errors;
    };
    line.value(",W", "error", harden, "treat warnings as errors");
}

void add_target_options(CommandLine& line, Invocation& to) {
    line.section("Other machines");
    add_target_option(line, to.target, "the machine to compile for (default: tm)");
    line.flag(
        ",S", [&to] { to.product = Product::assembly; },
        "write assembly, or LLVM's text; without --target, for the machine of the language's course");
    line.flag(",c", [&to] { to.product = Product::object; }, "write an object file, likewise");
    line.flag("export", to.exports, "with -S or -c, let C call every function although there is a main");
    line.flag(",g", to.for_debugger, "add what gdb needs to show lines and backtraces");
    line.value("cc", "COMMAND", to.c_compiler, "the C compiler that assembles and links");
}

void add_pipeline_options(CommandLine& line, Invocation& to, std::optional<std::string>& named_passes) {
    line.section("Pipeline");
    add_level_option(line, to.passes,
                     "the book's frames; cheap passes; fewest steps within --imem and --dmem, or the book's 1,024 "
                     "words (default); fewest steps at any size; fewest instructions");
    line.value("passes", "A,B", named_passes,
               "run these in this order, and the required passes around them; also NAME:PARAMETER=N, a level such as "
               "O2, and exec:PROGRAM");
    add_disable_option(line, to.disabled);
    add_edit_options(line, to.edits);
    line.value("allocator", "P", to.allocator,
               "allocate registers with this pass, such as graph-colouring, linear-scan or exec:PROGRAM");
    const auto set_registers = [&to](const std::string& count) {
        constexpr int most = 63;
        to.registers = static_cast<int>(std::min<std::uint64_t>(parse_number("--registers", count, 0, INT_MAX), most));
    };
    line.value("registers", "K", set_registers, "keep values in only K registers");
    line.value("stop-after", "P", to.stop_after, "stop there, with that IR as the output");
    line.flag("list-passes", to.list_passes, "list every pass");
    line.flag("print-pipeline", to.print_pipeline, "print the passes that would run, as --passes takes them");
    line.number("exec-timeout", to.exec_seconds, "seconds that an exec: pass may take (default: 10)", 1);
}

void add_profile_options(CommandLine& line, Invocation& to) {
    line.section("Profiles");
    line.value("profile-generate", "FILE", to.profile_to_write,
               "write a run's counts of calls and branches there; on tm it needs --run");
    line.value("profile-use", "FILE", to.profiles_to_use, "optimise by those counts; if repeated, by their sum");
}

void add_inspection_options(CommandLine& line, Invocation& to) {
    line.section("Looking inside (P is passes with commas, or 'all'; NAME.2 is a pass's second run)");
    line.value("dump-after", "P", append_to(to.dumps.after), "print the IR after these passes");
    line.value("dump-before", "P", append_to(to.dumps.before), "print the IR before these passes");
    line.flag("dump-changed", to.dumps.changed, "print diffs, of only the passes that changed something");
    line.flag("dump-phases", to.dumps.phases,
              "also print what the register allocator has decided after each of its phases");
    line.value("dump-function", "F", to.dumps.function, "dump only this function");
    line.value("dump-dir", "D", to.dumps.directory, "write the dumps as numbered files in this folder");
    line.value("show", "ANALYSIS[@P]", append_to(to.shown),
               "print an analysis, such as liveness, after that pass; 'list' names them");
    line.flag("show-steps", to.show_steps, "with each round of the algorithm");
    line.value("report", "PAGE", to.report, "write an HTML page of the whole pipeline; with --run it has step counts");
    line.value("versus", "OPTIONS", to.versus, "in the report, set beside it what these further options give");
    const auto want_remarks = [&to](const std::string& list) {
        to.logs.remarks += ',' + (list.empty() ? "all" : list);
    };
    line.optional_value("remarks", "P", want_remarks, "say what the passes did, and what they missed and why");
    line.flag("time-passes", to.logs.time_passes, "report the time that each pass took");
    line.flag("verbose,v", to.logs.verbose, "log each pass as it runs");

    line.section("Finding faults");
    line.flag("verify-each", to.verify_each, "verify the IR after every pass");
    line.flag("run-each", to.run_each, "run after every pass, and name the first that changes the behaviour");
    line.flag("bisect", to.bisects, "find the one run of a pass, and the function, that makes the program go wrong");
    line.value("optimise-until", "P[@F]", to.optimised_until,
               "run no optional pass after P, and stop P after function F");
    line.flag("sanitize", to.sanitize, "run, and report reads of what was never set and all subscripts out of range");
}

void forbid(bool together, std::string_view first, std::string_view second) {
    if (together) throw UsageError(fmt::format("{} cannot be used with {}", first, second));
}

void check_target_options(const Invocation& asked) {
    const bool links = asked.product == Product::program;
    const std::string_view product = asked.product == Product::object ? "-c" : "-S";
    if (asked.exports && links) throw UsageError("--export needs -S or -c");
    forbid(!links && asked.run, product, "--run");
    forbid(!links && asked.is_for_tm(), product, "--target=tm");
    if (asked.is_for_tm() && !asked.c_compiler.empty()) throw UsageError("--cc needs a --target other than tm");
    if (asked.is_for_tm()) return;

    const tm::RunOptions& options = asked.run_options;
    const std::pair<bool, std::string_view> only_for_tm[] = {
        {options.engine.has_value(), "--engine"},   {options.max_steps != UINT64_MAX, "--max-steps"},
        {options.data_words != 0, "--dmem"},        {options.code_words != 0, "--imem"},
        {options.profile.has_value(), "--profile"}, {options.stats && asked.run, "--stats with --run"}};
    for (const auto& [is_given, option] : only_for_tm) {
        if (is_given) throw UsageError(fmt::format("{} is only for the Tiny Machine", option));
    }
}

void check_profile_options(const Invocation& asked) {
    const std::string_view generate = "--profile-generate";
    forbid(asked.file == "-" && std::ranges::count(asked.profiles_to_use, "-") > 0, "--profile-use=-",
           "the source '-'");
    if (!asked.profile_to_write) return;
    if (asked.profile_to_write->empty() || asked.profile_to_write == "-")
        throw UsageError("--profile-generate needs a file");
    if (asked.is_for_tm() && !asked.run)
        throw UsageError("--profile-generate needs --run, since code for the Tiny Machine cannot write a file");
    forbid(asked.run_each, generate, "--run-each");
    forbid(asked.sanitize, generate, "--sanitize");
    forbid(asked.run && !asked.stop_after.empty(), generate, "--run and --stop-after");
    forbid(asked.run_options.profile.has_value(), generate, "--profile");
    forbid(asked.run_options.engine.has_value(), generate, "--engine");
    forbid(asked.run && asked.run_options.stats, generate, "--stats");
}

void check_combinations(const Invocation& asked) {
    check_target_options(asked);
    check_profile_options(asked);
    forbid(asked.check && asked.run, "--check", "--run");
    forbid(asked.check && asked.output, "--check", "-o");
    forbid(asked.check && !asked.stop_after.empty(), "--check", "--stop-after");
    forbid(asked.sanitize && asked.run_each, "--sanitize", "--run-each");
    const bool shows_more =
        asked.output || asked.report || asked.dumps.any() || asked.logs.any() || !asked.shown.empty();
    forbid(asked.bisects && shows_more, "--bisect", "options that write or show something else");
    forbid(asked.bisects && (asked.sanitize || asked.run_each), "--bisect", "--sanitize or --run-each");
    forbid(asked.bisects && !asked.stop_after.empty(), "--bisect", "--stop-after");
    forbid(asked.sanitize && asked.output, "--sanitize", "-o");
    forbid(asked.sanitize && !asked.stop_after.empty(), "--sanitize", "--stop-after");
    if (!asked.run && asked.run_options.arguments.size() > 1) throw UsageError("program arguments need --run");
    forbid(asked.check && !asked.shown.empty(), "--check", "--show");
    if (asked.versus && !asked.report) throw UsageError("--versus needs --report");
    if (asked.show_steps && asked.shown.empty()) throw UsageError("--show-steps needs --show");
    if (!asked.shown.empty() && split_list(asked.shown).empty())
        throw UsageError("--show needs an analysis; see --show=list");
    if (!asked.run && asked.run_options.profile) throw UsageError("--profile needs --run");
}

void imply_options(Invocation& asked) {
    asked.run = asked.run || asked.run_each || asked.sanitize || asked.bisects;
    asked.verify_each = asked.verify_each || asked.run_each;  // The interpreters trust their input.
    asked.logs.stats = asked.run_options.stats && !asked.run;
    asked.logs.as_json = asked.format == OutputFormat::json;

    DumpOptions& dumps = asked.dumps;
    const bool function_of_dumps =
        !dumps.function.empty() && asked.stop_after.empty() && !asked.report && asked.shown.empty();
    if (dumps.phases && dumps.after.empty()) {
        forbid(asked.allocator.starts_with(exec_prefix), "--dump-phases", "an outside allocator, which has no phases");
        dumps.after = asked.allocator.empty() ? "allocate-registers" : asked.allocator;
    }
    if (!dumps.any() && (dumps.changed || !dumps.directory.empty() || function_of_dumps)) dumps.after = "all";
}

std::string_view output_extension(const Invocation& asked) {
    if (asked.is_for_tm()) return ".tm";
    if (asked.product == Product::assembly) return asked.target->name == "llvm" ? ".ll" : ".s";
    if (asked.product == Product::object) return ".o";
    return std::filesystem::path(asked.file).has_extension() ? "" : ".out";
}

void choose_output(Invocation& asked) {
    if (asked.output || asked.run || asked.check) return;
    if (!asked.stop_after.empty()) {
        asked.output = "-";
    } else if (!asked.dumps.any() && !asked.report && asked.shown.empty()) {
        const bool is_text = asked.is_for_tm() || asked.product == Product::assembly;
        std::filesystem::path path = asked.file == "-" ? "a" : asked.file;
        asked.output = asked.file == "-" && is_text ? "-" : path.replace_extension(output_extension(asked)).string();
    }
}

void check_destinations(const Invocation& asked) {
    for (const auto& path :
         {asked.output, asked.report, std::optional(asked.run_options.profile_path), asked.profile_to_write}) {
        if (path && overwrites(*path, asked.file)) {
            throw UsageError(fmt::format("writing '{}' would destroy the source", *path));
        }
        if (path && asked.run && overwrites(*path, "-")) {
            throw UsageError(fmt::format("writing '{}' would destroy the program's input", *path));
        }
    }
    std::vector<std::string> profiles = asked.profiles_to_use;
    if (asked.profile_to_write) profiles.push_back(*asked.profile_to_write);
    for (const std::string& profile : profiles) {
        for (const auto& path : {asked.output, asked.report}) {
            if (path && path != "-" && (path == profile || same_file(*path, profile)))
                throw UsageError(fmt::format("writing '{}' would destroy the profile", *path));
        }
    }
    if (asked.report && asked.output && (asked.report == asked.output || same_file(*asked.report, *asked.output))) {
        throw UsageError("-o and --report name the same file");
    }
}

}  // namespace

void add_level_option(CommandLine& line, std::string& passes, std::string help) {
    const auto set_level = [&passes](const std::string& level) {
        passes = level_names[parse_choice("-O", level, {"0", "1", "2", "3", "s"})];
    };
    line.value(",O", "0|1|2|3|s", set_level, std::move(help));
}

void add_disable_option(CommandLine& line, std::string& disabled) {
    line.value("disable", "A,B", append_to(disabled), "leave out optional passes");
}

void add_edit_options(CommandLine& line, std::vector<PipelineEdit>& edits) {
    using enum PipelineEdit::Kind;
    const auto add = [&edits](PipelineEdit::Kind kind) {
        return [&edits, kind](const std::string& text) { edits.push_back(read_edit(kind, text)); };
    };
    line.value("insert-after", "P=Q", add(insert_after),
               "run the passes Q after each run of P; P.2 is only its second");
    line.value("insert-before", "P=Q", add(insert_before), "likewise, before it");
    line.value("set", "P:PARAMETER=N", add(set), "change a threshold of P");
}

void add_target_option(CommandLine& line, const Target*& target, std::string help) {
    std::vector<std::string_view> names;
    for (const Target* each : all_targets()) names.push_back(each->name);
    const auto choose = [&target, names](const std::string& name) {
        target = all_targets()[parse_choice("--target", name, names)];
    };
    line.value("target", fmt::to_string(fmt::join(names, "|")), choose, std::move(help));
}

void adopt_target(Invocation& asked, const Target& target) {
    if (asked.names_target && asked.target != &target)
        throw UsageError(fmt::format("this is machine code for {}, and not for {}", target.name, asked.target->name));
    asked.target = &target;
    check_target_options(asked);
}

void settle_target(Invocation& asked, std::optional<Language> language) {
    if (!asked.target)
        asked.target = find_target(language == Language::sysy      ? "riscv64"
                                   : language == Language::cminusf ? "llvm"
                                                                   : "x86-64");
    if (asked.file.empty()) return;
    choose_output(asked);
    check_destinations(asked);
}

Invocation read_invocation(int argc, const char* const* argv) {
    Invocation asked{.command = {argv, argv + argc}};
    std::optional<std::string> named_passes;
    CommandLine line("cminus", "[options] FILE [-- program arguments]",
                     "Compiles a program for the Tiny Machine, RISC-V, x86-64 or LLVM.\n"
                     "FILE may be in any of the eight languages, be a dump of tac, ssa or mir, or be '-'.");
    add_main_options(line, asked);
    add_target_options(line, asked);
    add_pipeline_options(line, asked, named_passes);
    add_profile_options(line, asked);
    add_inspection_options(line, asked);
    line.section("Running");
    tm::add_run_options(line, asked.run_options);
    line.epilogue(std::string(examples_and_statuses));
    const Operands operands = line.parse(argc, argv);

    if (named_passes) asked.passes = *named_passes;
    asked.names_target = asked.target != nullptr;
    if (!asked.target && asked.product == Product::program) asked.target = &default_target();
    if (asked.list_passes || asked.lists_analyses() || (asked.print_pipeline && operands.files.empty())) return asked;
    asked.file = operands.only_file();
    tm::set_arguments(asked.run_options, operands);
    imply_options(asked);
    check_combinations(asked);
    return asked;
}

Invocation read_invocation(const std::vector<std::string>& command) {
    std::vector<const char*> argv(command.size());
    std::ranges::transform(command, argv.begin(), [](const std::string& word) { return word.c_str(); });
    return read_invocation(static_cast<int>(argv.size()), argv.data());
}

}  // namespace cminus
