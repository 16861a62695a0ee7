// One program, and how to compile it. A failing trial is saved in the form of a golden test, which is how
// `cminus-fuzz` hands it to `cminus-reduce`, and how it becomes a regression test.
#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "driver/pipeline_edits.hpp"
#include "passes/language/front_end.hpp"
#include "support/options.hpp"
#include "tools/common/other_compiler.hpp"
#include "tools/common/runner.hpp"
#include "tools/fuzz/sandbox.hpp"

namespace cminus::fuzz {

/// What the fuzzer and the reducer are both told on their command lines.
struct Setup {
    LanguageOptions language{.warnings = Warnings::silenced};
    std::string passes;
    const Target* target = &default_target();
    std::string compiler;     ///< The command for someone else's, in place of ours.
    Runner runner;            ///< For the code of that compiler.
    unsigned data_words = 0;  ///< For the code of that compiler. 0 is the usual memory.
    bool overflow = true;     ///< If not, a program that overflows is of no use.
    unsigned timeout = 10;    ///< In seconds.

    void add_options(CommandLine& line);
    /// Spells out `passes`, or else -O2, with the edits made. Throws `UsageError`.
    void edit_passes(std::span<const PipelineEdit> edits);
    /// Throws `UsageError`.
    void check() const;
    bool is_for_tm() const { return target == &default_target(); }
    Pipeline pipeline(std::string_view list, std::string_view disabled = "") const {
        return make_pipeline(list, disabled, IrKind::source, *target);
    }
    OtherCompiler other_compiler() const {
        return {CommandTemplate(compiler), Seconds(timeout), runner.code_extension()};
    }
};

struct Trial : Setup {
    std::string source;
    std::string input;
    std::uint64_t max_steps = 0;   ///< Of the typed interpreter.
    std::string name = "program";  ///< Its ending may say what the language is.

    // A program for someone else's compiler is of no use unless it keeps within these.
    Liberties most_liberties;
    bool runs_off_main = true;
    bool reads_unset_globals = true;
};

/// What the names of programs in that language end in.
std::string extension_for(std::optional<Language> language);

/// A line that is a comment in the trial's language.
std::string as_comment(const Trial& trial, std::string_view text);

/// The source, and after it comments that give the options and the input. They come last so that no line moves.
std::string as_golden_test(const Trial& trial);

}  // namespace cminus::fuzz
