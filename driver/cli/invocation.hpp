// What a `cminus` command line asks for. docs/reference/cminus.md describes each option.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "driver/pipeline_edits.hpp"
#include "passes/language/front_end.hpp"
#include "passes/targets/targets.hpp"
#include "support/options.hpp"
#include "tm/run_options.hpp"

namespace cminus {

enum class OutputFormat : std::uint8_t { text, json, dot };

/// What a target other than TM writes.
enum class Product : std::uint8_t { program, object, assembly };

struct DumpOptions {
    std::string before, after;  ///< Lists of passes.
    bool changed = false;
    bool phases = false;
    std::string function;
    std::string directory;

    bool any() const { return !before.empty() || !after.empty(); }
};

struct LogOptions {
    std::string remarks;  ///< A list of passes.
    bool time_passes = false;
    bool stats = false;
    bool verbose = false;
    bool as_json = false;  ///< Of the remarks.

    bool any() const { return !remarks.empty() || time_passes || stats || verbose; }
};

struct Invocation {
    std::vector<std::string> command;
    std::string file;
    std::optional<std::string> output, report;
    std::optional<std::string> versus;  ///< More options, for the report's second pipeline.
    OutputFormat format = OutputFormat::text;
    LanguageOptions language;

    const Target* target = nullptr;  ///< Null until `settle_target`, if it is that of the program's course.
    bool names_target = false;
    Product product = Product::program;
    std::string c_compiler;
    bool exports = false, for_debugger = false;

    std::string passes = "O2", disabled, stop_after, optimised_until;
    std::vector<PipelineEdit> edits;
    std::string allocator;
    std::optional<int> registers;
    std::string shown;  ///< A list of analyses.
    bool show_steps = false;
    bool list_passes = false, print_pipeline = false;
    bool check = false, verify_each = false;
    unsigned exec_seconds = 10;

    std::vector<std::string> profiles_to_use;
    std::optional<std::string> profile_to_write;

    bool run = false, run_each = false, sanitize = false, bisects = false;
    tm::RunOptions run_options;

    DumpOptions dumps;
    LogOptions logs;

    bool is_for_tm() const { return target == &default_target(); }
    bool lists_analyses() const { return shown == ",list"; }
};

/// `-O`, which sets a list of passes to the name of a level.
void add_level_option(CommandLine& line, std::string& passes, std::string help);

/// `--disable`, which adds to a list for `make_pipeline`.
void add_disable_option(CommandLine& line, std::string& disabled);

/// `--insert-after`, `--insert-before` and `--set`.
void add_edit_options(CommandLine& line, std::vector<PipelineEdit>& edits);

/// `--target`.
void add_target_option(CommandLine& line, const Target*& target, std::string help);

/// For input that is the machine code of a target. Throws `UsageError` if another was named.
void adopt_target(Invocation& asked, const Target& target);

/// Gives `-S` and `-c` the machine of the language's course if no target was named, and then chooses the output's name.
void settle_target(Invocation& asked, std::optional<Language> language);

/// Fills in what one option implies for another. Throws `UsageError`.
Invocation read_invocation(int argc, const char* const* argv);
Invocation read_invocation(const std::vector<std::string>& command);

}  // namespace cminus
