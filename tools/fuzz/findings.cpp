#include "tools/fuzz/findings.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <span>

namespace cminus::fuzz {

bool Findings::has(const Cause& cause) const {
    return std::ranges::find(groups_, cause, &Group::cause) != groups_.end();
}

void Findings::add(const Cause& cause, std::uint64_t seed) {
    if (!has(cause)) groups_.push_back({cause});
    std::ranges::find(groups_, cause, &Group::cause)->seeds.push_back(seed);
}

std::size_t Findings::count() const {
    std::size_t total = 0;
    for (const Group& group : groups_) total += group.seeds.size();
    return total;
}

std::string Findings::report() const {
    constexpr std::size_t most_seeds = 5;
    std::vector<Group> sorted = groups_;
    std::ranges::stable_sort(sorted, std::greater{}, [](const Group& group) { return group.seeds.size(); });
    std::string text = "failures by cause:\n";
    for (const auto& [cause, seeds] : sorted) {
        const auto first = std::span(seeds).first(std::min(seeds.size(), most_seeds));
        text +=
            fmt::format("{:>9} {}\n{:9} seed{} {}{}\n", seeds.size(), cause.text(), "", seeds.size() == 1 ? "" : "s",
                        fmt::join(first, ", "), seeds.size() > most_seeds ? ", ..." : "");
    }
    return text;
}

}  // namespace cminus::fuzz
