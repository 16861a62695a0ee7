#include "tools/fuzz/tally.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <vector>

#include "driver/pipeline.hpp"
#include "support/text.hpp"

namespace cminus::fuzz {

void Tally::count(std::string_view group, std::string_view item, std::uint64_t times) {
    groups_[std::string(group)][std::string(item)] += times;
}

std::string Tally::serialised() const {
    std::string text;
    for (const auto& [group, items] : groups_) {
        for (const auto& [item, times] : items) text += fmt::format("{}\t{}\t{}\n", group, item, times);
    }
    return text;
}

void Tally::merge(std::string_view serialised) {
    for (const std::string_view line : split_lines(serialised)) {
        const std::vector<std::string_view> fields = split_list(line, '\t');
        if (fields.size() == 3) count(fields[0], fields[1], std::stoull(std::string(fields[2])));
    }
}

std::string Tally::report() const {
    constexpr std::size_t columns = 3;
    std::string text;
    std::vector<std::string_view> never;
    for (const auto& [group, items] : groups_) {
        text += group + ":";
        std::size_t column = 0;
        for (const auto& [item, times] : items) {
            if (times == 0) never.push_back(item);
            ++column;
            const bool ends_row = column % columns == 0 || column == items.size();
            text += fmt::format("{}{:>9} {:<{}}", column % columns == 1 ? "\n" : "", times, item, ends_row ? 0 : 28);
        }
        text += '\n';
    }
    return never.empty() ? text : text + fmt::format("never fired: {}\n", fmt::join(never, ", "));
}

}  // namespace cminus::fuzz
