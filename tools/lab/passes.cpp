#include "tools/lab/passes.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <nlohmann/json.hpp>
#include <sstream>

#include "support/options.hpp"
#include "support/process.hpp"
#include "support/text.hpp"
#include "tools/common/places.hpp"
#include "tools/lab/benchmark.hpp"

namespace cminus::lab {
namespace {

/// It names a file, an empty one, so that a stray word among the options is refused and not taken for the file.
std::string ask_cminus(const std::string& question, const std::vector<std::string>& options) {
    Command command{{beside_this_program("cminus"), question, "-"}};
    command.arguments.insert(command.arguments.end(), options.begin(), options.end());
    std::erase(command.arguments, trained_option);
    const ProcessResult result = run_process(command);
    if (result.succeeded()) return std::string(trim(result.out));
    throw UsageError(fmt::format("cminus {} {}\n    {}", join_words(options), result.describe(),
                                 result.err.substr(0, result.err.find('\n'))));
}

}  // namespace

std::vector<PassFacts> list_passes(const std::string& target) {
    std::vector<PassFacts> passes;
    for (const nlohmann::json& pass :
         nlohmann::json::parse(ask_cminus("--list-passes", {"--format=json", "--target=" + target}))) {
        passes.push_back({pass.at("name"), pass.at("input"), pass.at("output"), pass.at("required")});
    }
    return passes;
}

PassList passes_run_by(const std::vector<std::string>& options) {
    PassList passes;
    std::istringstream line(ask_cminus("--print-pipeline", options));
    for (std::string entry; std::getline(line, entry, ',');) passes.push_back(entry);
    return passes;
}

std::optional<PassCounters> read_counters(std::string_view messages) {
    for (const std::string_view line : split_lines(messages)) {
        const auto report = nlohmann::json::parse(line, nullptr, false);
        if (!report.contains("passes")) continue;
        PassCounters counters;
        for (const nlohmann::json& pass : report.at("passes")) {
            auto& own = counters[pass.at("pass").get<std::string>()];
            pass.at("counters").get_to(own);
            for (const char* kind : {"done", "missed"}) own[kind] += pass.at(kind).get<std::int64_t>();
        }
        return counters;
    }
    return std::nullopt;
}

std::string passes_option(const PassList& passes) { return fmt::format("--passes={}", fmt::join(passes, ",")); }

TestOptions without_choice_of_passes(const TestOptions& options) {
    return options.without({"-O*", "--passes", "--disable", "--insert-*", "--set"});
}

std::string pass_name(const std::string& entry) {
    return is_external(entry) ? entry : entry.substr(0, entry.find(':'));
}

bool is_external(std::string_view entry) { return entry.starts_with("exec:"); }

}  // namespace cminus::lab
