// Puts in order a set of copies that are meant to happen at once, as those of phis and of argument registers are.
#pragma once

#include <map>
#include <vector>

namespace cminus {

template <class To, class From = To>
struct Assignment {
    To to;
    From from;
};

/// Calls `copy(to, from)` so that nothing is overwritten before it is read. No place is assigned twice, or to itself.
/// To break a cycle, one of its places is first copied to `spare(place)`.
template <class Place, class Copy, class Spare>
void sequence(const std::vector<Assignment<Place>>& assignments, Copy&& copy, Spare&& spare) {
    std::map<Place, Place> pending;
    std::map<Place, int> readers;
    for (const auto& [to, from] : assignments) {
        pending.emplace(to, from);
        ++readers[from];
    }
    // Making one copy may free its source to be assigned in turn.
    const auto unwind = [&](Place place) {
        for (auto next = pending.find(place); next != pending.end() && readers[place] == 0;
             next = pending.find(place)) {
            copy(place, next->second);
            place = next->second;
            --readers[place];
            pending.erase(next);
        }
    };
    for (const auto& assignment : assignments) unwind(assignment.to);
    while (!pending.empty()) {
        const auto [last, saved] = *pending.begin();
        const Place kept = spare(saved);
        copy(kept, saved);
        pending[last] = kept;
        readers[saved] = 0;
        readers[kept] = 1;
        unwind(saved);
    }
}

}  // namespace cminus
