// The profile as text for people.
#include <fmt/format.h>

#include <algorithm>
#include <functional>
#include <optional>

#include "support/text.hpp"
#include "tm/debug/symbols.hpp"
#include "tm/profile/profile.hpp"
#include "tm/writer.hpp"

namespace cminus::tm {
namespace {

std::string cost_columns(std::uint64_t steps, const Profile& profile) {
    const double share =
        100 * static_cast<double>(steps) / static_cast<double>(std::max<std::uint64_t>(profile.outcome.steps, 1));
    return fmt::format("{:12} {:5.1f}%", steps, share);
}

/// Adds up the steps of the addresses that have one key, and lists the busiest keys.
std::string cost_table(const Profile& profile, std::string_view title, std::size_t most_rows,
                       const std::function<std::optional<Word>(Word address)>& key_of,
                       const std::function<std::string(Word key)>& label_of) {
    std::map<Word, std::uint64_t> totals;
    for (Word address = 0; address < std::ssize(profile.executions); ++address) {
        if (profile.executions[address] == 0) continue;
        if (const std::optional<Word> key = key_of(address)) totals[*key] += profile.executions[address];
    }
    if (totals.empty()) return "";
    std::vector<std::pair<Word, std::uint64_t>> rows(totals.begin(), totals.end());
    std::stable_sort(rows.begin(), rows.end(), [](const auto& a, const auto& b) { return a.second > b.second; });

    std::string text = fmt::format("\n{:>12} {:>6}  {}\n", "steps", "share", title);
    for (std::size_t row = 0; row < std::min(rows.size(), most_rows); ++row) {
        text += fmt::format("{}  {}\n", cost_columns(rows[row].second, profile), label_of(rows[row].first));
    }
    return rows.size() > most_rows ? text + fmt::format("{:21}and {} more\n", "", rows.size() - most_rows) : text;
}

std::string function_table(const Profile& profile, const Symbols& symbols) {
    std::map<const Function*, std::uint64_t> calls{{symbols.function_at(0), 1}};  // Starting the run counts as one.
    for (const auto& [edge, cost] : profile.calls) calls[symbols.function_at(edge.second)] += cost.calls;
    const auto key_of = [&](Word address) {
        const Function* function = symbols.function_at(address);
        return function ? std::optional<Word>(function->begin) : std::nullopt;
    };
    const auto label_of = [&](Word begin) {
        const Function* function = symbols.function_at(begin);
        return fmt::format("{:10}  {}", calls[function], printable(function->name));
    };
    return cost_table(profile, "     calls  function", 30, key_of, label_of);
}

std::string line_table(const Profile& profile, const Program& program, const Symbols& symbols) {
    const auto key_of = [&](Word address) {
        const std::uint32_t line = program.annotations[address].source_line;
        return line ? std::optional<Word>(line) : std::nullopt;
    };
    const auto label_of = [&](Word line) {
        const std::string text = symbols.source_text(static_cast<std::uint32_t>(line));
        return fmt::format("{:7}{}{}", line, text.empty() ? "" : "  ", text);
    };
    return cost_table(profile, "   line", 15, key_of, label_of);
}

std::string address_table(const Profile& profile, const Program& program) {
    const auto label_of = [&](Word address) {
        const std::string instruction = to_string(program.code[address]),
                          &comment = program.annotations[address].comment;
        return fmt::format("{:7}  {}", address, trim(fmt::format("{:18} {}", instruction, printable(comment))));
    };
    return cost_table(profile, "address", 15, [](Word address) { return address; }, label_of);
}

std::string opcode_table(const Profile& profile, const Program& program) {
    const auto key_of = [&](Word address) { return static_cast<Word>(program.code[address].opcode); };
    return cost_table(profile, "opcode", opcodes.size(), key_of,
                      [](Word opcode) { return std::string(opcodes[opcode].name); });
}

}  // namespace

std::string summarise(const Profile& profile, const Program& program) {
    const Symbols symbols(program);
    return fmt::format("profile of {} steps\n", profile.outcome.steps) + function_table(profile, symbols) +
           line_table(profile, program, symbols) + address_table(profile, program) + opcode_table(profile, program);
}

std::string annotate(const Profile& profile, const Program& program) {
    std::string text = fmt::format("{:>12} {:>6}\n", "steps", "share");
    write_lines(program, [&](std::string_view line, std::optional<std::uint32_t> address) {
        if (!address) return;
        const std::uint64_t steps = line.starts_with('*') ? 0 : profile.executions[*address];
        text += fmt::format("{:19}  {}\n", steps ? cost_columns(steps, profile) : "", line);
    });
    return text;
}

}  // namespace cminus::tm
