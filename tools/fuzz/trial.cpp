#include "tools/fuzz/trial.hpp"

#include <fmt/format.h>

#include <map>

#include "driver/cli/invocation.hpp"
#include "driver/pipeline.hpp"
#include "support/text.hpp"
#include "tm/cpu.hpp"

namespace cminus::fuzz {

void Setup::add_options(CommandLine& line) {
    line.section("What to test");
    line.choice<Language>("lang", {language_names.begin(), language_names.end()}, language.language, "the language");
    line.choice<Bounds>("bounds", {bounds_names.begin(), bounds_names.end()}, language.bounds, "subscript checks");
    line.flag("pedantic", language.pedantic, "keep to programs that use no extensions");
    line.flag("no-overflow", [this] { overflow = false; }, "keep to programs whose integers never overflow");
    add_level_option(line, passes, "test this level");
    line.value("passes", "A,B", passes, "test this pipeline, as cminus takes it; exec:PROGRAM is a pass of your own");
    add_target_option(line, target, "test the code for this machine (default: tm)");
    line.value("compiler", "COMMAND", compiler, "test another compiler, as in 'mycc {source} -o {output}'");
    runner.add_options(line);
    line.number("dmem", data_words, "run the code of --compiler in N words of data memory; the book has 1024", 1,
                runtime::max_data_words);
    line.number("timeout", timeout, "a compiler counts as hung after N seconds (default: 10)", 1);
}

void Setup::edit_passes(std::span<const PipelineEdit> edits) {
    if (edits.empty()) return;
    Pipeline steps = pipeline(passes.empty() ? "O2" : passes);
    for (const PipelineEdit& edit : edits) apply_edit(edit, steps);
    passes = to_string(steps);
}

void Setup::check() const {
    if (compiler.empty() && data_words != 0) throw UsageError("--dmem needs --compiler");
    if (compiler.empty() && !runner.is_plain_tm()) throw UsageError("--runner and --output-filter need --compiler");
    if (!compiler.empty() && !is_for_tm())
        throw UsageError("--target is for cminus; --runner runs another compiler's code");
    if (compiler.empty()) {
        pipeline(passes);
    } else if (passes.empty()) {
        other_compiler();
    } else {
        throw UsageError("-O and --passes choose passes of cminus, so they cannot be used with --compiler");
    }
}

std::string extension_for(std::optional<Language> language) {
    static const std::map<std::string_view, std::string> own{
        {"sysy", ".sy"}, {"cminusf", ".cminus"}, {"bminor", ".bminor"}, {"tiny", ".tny"}};
    return language && own.contains(name_of(*language)) ? own.at(name_of(*language)) : ".cm";
}

std::string as_comment(const Trial& trial, std::string_view text) {
    const bool in_braces = extension_for(trial.language.language) == ".tny";
    return in_braces ? fmt::format("{{ {} }}\n", text) : fmt::format("/* {} */\n", text);
}

std::string as_golden_test(const Trial& trial) {
    const auto& [language, bounds, pedantic, warnings] = trial.language;
    std::vector<std::string> options{"--run", "-w"};
    if (language) options.push_back(fmt::format("--lang={}", name_of(*language)));
    if (bounds) options.push_back(fmt::format("--bounds={}", bounds_names[static_cast<std::size_t>(*bounds)]));
    if (pedantic) options.emplace_back("--pedantic");
    if (!trial.is_for_tm()) options.push_back(fmt::format("--target={}", trial.target->name));
    if (!trial.passes.empty()) options.push_back("--passes=" + trial.passes);

    std::string text = trial.source + as_comment(trial, "options: " + join_words(options));
    for (const std::string_view line : split_lines(trial.input))
        text += as_comment(trial, fmt::format("input: {}", line));
    return text;
}

}  // namespace cminus::fuzz
