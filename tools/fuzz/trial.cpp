#include "tools/fuzz/trial.hpp"

#include <fmt/format.h>

#include "driver/pipeline.hpp"
#include "support/text.hpp"

namespace cminus::fuzz {

void Setup::add_options(CommandLine& line) {
    line.choice<Language>("lang", {language_names.begin(), language_names.end()}, language.language, "the language");
    line.choice<Bounds>("bounds", {bounds_names.begin(), bounds_names.end()}, language.bounds, "subscript checks");
    line.flag("pedantic", language.pedantic, "keep to programs that use no extensions");
    line.flag("no-overflow", [this] { overflow = false; }, "keep to programs whose integers never overflow");
    line.value("passes", "LIST", passes, "test this pipeline, as cminus takes it: O2, or a,b,exec:PROGRAM");
    line.value("compiler", "COMMAND", compiler, "test another compiler, as in 'mycc {source} -o {output}'");
    line.number("timeout", timeout, "seconds before a compiler counts as hung (10)", 1, 3600);
}

void Setup::check() const {
    if (compiler.empty()) {
        make_pipeline(passes);
    } else if (passes.empty()) {
        other_compiler();
    } else {
        throw UsageError("--passes names passes of cminus, so it cannot go with --compiler");
    }
}

std::string as_golden_test(const Trial& trial) {
    const auto& [language, bounds, pedantic, warnings] = trial.language;
    std::vector<std::string> options{"--run", "-w"};
    if (language) options.push_back(fmt::format("--lang={}", name_of(*language)));
    if (bounds) options.push_back(fmt::format("--bounds={}", bounds_names[static_cast<std::size_t>(*bounds)]));
    if (pedantic) options.emplace_back("--pedantic");
    if (!trial.passes.empty()) options.push_back("--passes=" + trial.passes);

    std::string text = fmt::format("{}/* options: {} */\n", trial.source, join_words(options));
    for (const std::string_view line : split_lines(trial.input)) text += fmt::format("/* input: {} */\n", line);
    return text;
}

}  // namespace cminus::fuzz
