#include "tm/options.hpp"

#include <fmt/format.h>

#include "tm/run.hpp"

namespace cminus::tm {

void add_run_options(CommandLine& line, RunOptions& options) {
    std::vector<std::string_view> engines;
    for (const Engine engine : available_engines()) engines.push_back(name(engine));
    const auto choose_profile = [&options](const std::string& word) {
        options.profile = static_cast<ProfileFormat>(
            word.empty() ? 0 : parse_choice("--profile", word, {"summary", "listing", "callgrind"}));
    };
    const auto choose_profile_path = [&options](const std::string& path) {
        options.profile_path = path;
        options.profile = options.profile.value_or(ProfileFormat::summary);
    };
    line.choice<Engine>("engine", engines, options.engine,
                        fmt::format("how to run the code (default: {})", engines.back()));
    line.flag("stats", options.stats, "report the steps taken and the size of the code, on standard error");
    line.number("max-steps", options.max_steps, "stop with a fault after N steps");
    line.number("dmem", options.data_words, "words of data memory", 1, max_data_words);
    line.number("imem", options.code_words, "words of code memory", 1, INT32_MAX);
    line.value("link", "LIBRARY", options.libraries,
               "let the program call this C library's functions; may be repeated");
    line.optional_value("profile", "summary|listing|callgrind", choose_profile,
                        "report where the steps went, on standard error");
    line.value("profile-output", "PATH", choose_profile_path, "write the profile there instead");
}

void set_arguments(RunOptions& options, const Operands& operands) {
    if (std::ssize(operands.arguments) >= max_arguments) {
        throw UsageError(fmt::format("a program can be given at most {} arguments", max_arguments - 1));
    }
    options.arguments = {operands.only_file()};
    options.arguments.insert(options.arguments.end(), operands.arguments.begin(), operands.arguments.end());
}

}  // namespace cminus::tm
