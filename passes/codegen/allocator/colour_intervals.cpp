// Chooses registers, by priority-based colouring with splitting.
//
// The intervals that hand a value to each other along edges form a web, and a web with one colour needs no moves. Webs
// choose first, the hottest before the rest; intervals that never leave their block fill the gaps. Each takes the free
// register that best meets its own preferences and least thwarts those of its neighbours, the webs that overlap it. A
// web that finds none free is split, by loop and then into single intervals, so that the moves fall where they run
// least. An interval that finds none goes without.

#include <algorithm>
#include <array>
#include <bit>
#include <map>
#include <queue>

#include "passes/codegen/allocator/plan.hpp"
#include "support/disjoint_sets.hpp"

namespace cminus::mir::allocator {
namespace {

/// A short list of items for each interval, all in one allocation.
template <class Item>
class IntervalLists {
public:
    explicit IntervalLists(std::size_t interval_count) : first_(interval_count, none) {}

    void add(IntervalId interval, Item item) {
        links_.push_back({item, std::exchange(first_[interval], links_.size())});
    }
    bool empty(IntervalId interval) const { return first_[interval] == none; }

    template <class Visitor>
    void for_each(IntervalId interval, Visitor&& visitor) const {
        for (std::size_t link = first_[interval]; link != none; link = links_[link].next) visitor(links_[link].item);
    }

private:
    static constexpr std::size_t none = SIZE_MAX;
    struct Link {
        Item item;
        std::size_t next;
    };
    IdVector<IntervalId, std::size_t> first_;
    std::vector<Link> links_;
};

class Colourer {
public:
    Colourer(const Analyses& analyses, Plan& plan)
        : analyses_(analyses),
          plan_(plan),
          affinities_(plan.intervals.size()),
          preferences_(plan.intervals.size()),
          neighbours_(plan.intervals.size()),
          preferences_of_web_(plan.intervals.size()) {}

    void run() {
        for (const Preference& preference : plan_.preferences) preferences_.add(preference.interval, preference.number);
        const std::vector<IntervalId> local_intervals = queue_webs();
        for (const IntervalId& interval : local_intervals) total_preferences({&interval, 1});
        find_neighbours();
        while (!queue_.empty()) {
            const std::vector<IntervalId> web = std::move(webs_[queue_.top().index]);
            queue_.pop();
            const bool found_register = colour(web);
            if (!found_register && web.size() > 1) split(web);
        }
        for (const IntervalId& interval : local_intervals) colour({&interval, 1});
    }

private:
    /// The moves that each register would save.
    using Scores = Few<float>;
    using PreferencesId = Id<struct PreferencesTag>;

    /// A move is saved if an interval shares a register with its partner.
    struct Affinity {
        IntervalId partner;
        float weight;
    };
    struct Turn {
        float frequency;
        IntervalId hottest;
        std::size_t index;
        bool operator<(const Turn& other) const {
            return std::tie(frequency, other.hottest) < std::tie(other.frequency, hottest);
        }
    };

    float frequency(IntervalId interval) const { return analyses_.function[plan_.intervals[interval].block].frequency; }

    void add_affinity(IntervalId one, IntervalId other, float weight) {
        affinities_.add(one, {other, weight});
        affinities_.add(other, {one, weight});
    }

    void total_preferences(std::span<const IntervalId> web) {
        Scores scores(analyses_.register_count());
        bool has_any = false;
        for (const IntervalId interval : web) {
            preferences_.for_each(interval, [&](int number) { scores[number] += frequency(interval); });
            has_any |= !preferences_.empty(interval);
        }
        const PreferencesId totals = has_any ? totals_.add(scores) : PreferencesId{};
        for (const IntervalId interval : web) preferences_of_web_[interval] = totals;
    }

    void enqueue(std::vector<IntervalId> web) {
        const IntervalId hottest = std::ranges::max(web, {}, [&](IntervalId interval) { return frequency(interval); });
        total_preferences(web);
        queue_.push({frequency(hottest), hottest, webs_.size()});
        webs_.push_back(std::move(web));
    }

    /// Gives the intervals that are in no web.
    std::vector<IntervalId> queue_webs() {
        DisjointSets<IntervalId> sets(plan_.intervals.size());
        for_each_crossing(analyses_, plan_, [&](IntervalId interval, BlockId next, IntervalId continuation) {
            if (!continuation) return;
            sets.merge(interval, continuation);
            add_affinity(interval, continuation,
                         frequency_to(analyses_.function[plan_.intervals[interval].block].terminator, next));
        });
        std::vector<IntervalId> local_intervals;
        IdVector<IntervalId, std::vector<IntervalId>> members(plan_.intervals.size());
        for (const IntervalId interval : plan_.intervals.ids())
            (affinities_.empty(interval) ? local_intervals : members[sets.find(interval)]).push_back(interval);
        for (std::vector<IntervalId>& web : members) {
            if (!web.empty()) enqueue(std::move(web));
        }
        for (const auto& [source, copy] : plan_.copies) add_affinity(source, copy, frequency(copy));
        return local_intervals;
    }

    /// Only those that have preferences.
    void find_neighbours() {
        std::vector<IntervalId> open;
        for (const IntervalId interval : plan_.intervals.ids()) {
            std::erase_if(
                open, [&](IntervalId other) { return plan_.intervals[other].end <= plan_.intervals[interval].begin; });
            for (const IntervalId other : open) {
                if (preferences_of_web_[other]) neighbours_.add(interval, other);
                if (preferences_of_web_[interval]) neighbours_.add(other, interval);
            }
            open.push_back(interval);
        }
    }

    void split(const std::vector<IntervalId>& web) {
        std::map<LoopId, std::vector<IntervalId>> parts;
        for (const IntervalId interval : web)
            parts[analyses_.loops.loop_of(plan_.intervals[interval].block)].push_back(interval);
        if (parts.size() > 1) {
            for (auto& part : parts) enqueue(std::move(part.second));
        } else {
            for (const IntervalId interval : web) enqueue({interval});
        }
    }

    Scores score(std::span<const IntervalId> web) const {
        constexpr float thwarting = 0.9F;
        Scores scores = preferences_of_web_[web.front()] ? totals_[preferences_of_web_[web.front()]]
                                                         : Scores(analyses_.register_count());
        // Each neighbour that has no colour yet, and the registers that it cannot have in any case.
        std::map<PreferencesId, RegisterSet> waiting;
        for (const IntervalId interval : web) {
            affinities_.for_each(interval, [&](const Affinity& affinity) {
                if (const int colour = plan_.intervals[affinity.partner].colour; colour != no_register)
                    scores[colour] += affinity.weight;
            });
            neighbours_.for_each(interval, [&](IntervalId id) {
                const Interval& neighbour = plan_.intervals[id];
                if (neighbour.colour == no_register && preferences_of_web_[id])
                    waiting[preferences_of_web_[id]] |= neighbour.forbidden;
            });
        }
        for (const auto& [neighbour, forbidden] : waiting) {
            for (int number = 0; number < analyses_.register_count(); ++number) {
                if (!(forbidden & only(number))) scores[number] -= thwarting * totals_[neighbour][number];
            }
        }
        return scores;
    }

    /// Of equally good registers it takes the lowest, which leaves the others for callers to keep their values in.
    bool colour(std::span<const IntervalId> web) {
        RegisterSet free = analyses_.registers_for(plan_.intervals[web.front()].value);
        for (const IntervalId id : web) {
            const Interval& interval = plan_.intervals[id];
            free &= ~interval.forbidden;
            for (Point point = interval.begin; point < interval.end; ++point) free &= ~plan_.taken[point];
        }
        if (free == 0) return false;

        const Scores scores = score(web);
        int best = std::countr_zero(free);
        for (int number = best; number < analyses_.register_count(); ++number) {
            if ((free & only(number)) && scores[number] > scores[best]) best = number;
        }
        for (const IntervalId id : web) {
            Interval& interval = plan_.intervals[id];
            interval.colour = best;
            for (Point point = interval.begin; point < interval.end; ++point) plan_.taken[point] |= only(best);
        }
        return true;
    }

    const Analyses& analyses_;
    Plan& plan_;
    IntervalLists<Affinity> affinities_;
    IntervalLists<int> preferences_;
    IntervalLists<IntervalId> neighbours_;
    IdVector<PreferencesId, Scores> totals_;
    IdVector<IntervalId, PreferencesId> preferences_of_web_;  ///< None if its web has none.
    std::vector<std::vector<IntervalId>> webs_;
    std::priority_queue<Turn> queue_;
};

}  // namespace

void colour_intervals(const Analyses& analyses, Plan& plan) { Colourer(analyses, plan).run(); }

}  // namespace cminus::mir::allocator
