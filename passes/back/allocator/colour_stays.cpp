// Chooses registers, by priority-based colouring with splitting.
//
// The stays that hand a value to each other along edges form a web, and a web with one colour needs no moves. Webs
// choose first, the hottest before the rest; stays that never leave their block fill the gaps. Each takes the free
// register that best meets its own wishes and least thwarts those of others. A web that finds none free is split, by
// loop and then into single stays, so that the moves fall where they run least. A stay that finds none goes without.

#include <algorithm>
#include <array>
#include <map>
#include <queue>

#include "passes/back/allocator/plan.hpp"
#include "support/disjoint_sets.hpp"

namespace cminus::mir {
namespace {

class Colourer {
public:
    Colourer(const Subject& subject, Plan& plan)
        : subject_(subject), plan_(plan), first_tie_(plan.stays.size(), no_tie) {}

    void run() {
        const std::vector<StayId> loners = queue_webs();
        while (!queue_.empty()) {
            const std::vector<StayId> web = std::move(webs_[queue_.top().index]);
            queue_.pop();
            if (!colour(web) && web.size() > 1) split(web);
        }
        for (const StayId stay : loners) colour({&stay, 1});
    }

private:
    static constexpr std::size_t no_tie = SIZE_MAX;
    /// One of a list of the stays with which one would like to share a register.
    struct Tie {
        StayId partner;
        float weight;
        std::size_t next;
    };
    struct Turn {
        float frequency;
        StayId first;
        std::size_t index;
        bool operator<(const Turn& other) const {
            return std::tie(frequency, other.first) < std::tie(other.frequency, first);
        }
    };

    float frequency(StayId stay) const { return subject_.function[plan_.stays[stay].block].frequency; }

    void tie(StayId one, StayId other, float weight) {
        ties_.push_back({other, weight, std::exchange(first_tie_[one], ties_.size())});
        ties_.push_back({one, weight, std::exchange(first_tie_[other], ties_.size())});
    }

    void enqueue(std::vector<StayId> web) {
        const StayId hottest = std::ranges::max(web, {}, [&](StayId stay) { return frequency(stay); });
        queue_.push({frequency(hottest), hottest, webs_.size()});
        webs_.push_back(std::move(web));
    }

    /// Gives the stays that are in no web.
    std::vector<StayId> queue_webs() {
        DisjointSets<StayId> sets(plan_.stays.size());
        for (const BlockId block : subject_.graph.reverse_postorder()) {
            for (const BlockId next : subject_.graph.successors(block)) {
                for (const StayId stay : plan_.blocks[block].at_end) {
                    const StayId heir = plan_.find(plan_.blocks[next].at_start, plan_.stays[stay].value);
                    if (!heir) continue;
                    sets.merge(stay, heir);
                    tie(stay, heir, subject_.function[block].terminator.frequency_to(next));
                }
            }
        }
        std::vector<StayId> loners;
        IdVector<StayId, std::vector<StayId>> members(plan_.stays.size());
        for (const StayId stay : plan_.stays.ids())
            (first_tie_[stay] == no_tie ? loners : members[sets.find(stay)]).push_back(stay);
        for (std::vector<StayId>& web : members) {
            if (!web.empty()) enqueue(std::move(web));
        }
        for (const auto& [source, copy] : plan_.copies) tie(source, copy, frequency(copy));
        return loners;
    }

    void split(const std::vector<StayId>& web) {
        std::map<LoopId, std::vector<StayId>> parts;
        for (const StayId stay : web) parts[subject_.loops.loop_of(plan_.stays[stay].block)].push_back(stay);
        if (parts.size() > 1) {
            for (auto& part : parts) enqueue(std::move(part.second));
        } else {
            for (const StayId stay : web) enqueue({stay});
        }
    }

    using Scores = std::array<float, usable_registers>;

    void add_scores(StayId id, Scores& scores) const {
        constexpr float thwarting = 0.9F;
        const Stay& stay = plan_.stays[id];
        for (std::size_t tie = first_tie_[id]; tie != no_tie; tie = ties_[tie].next) {
            const int colour = plan_.stays[ties_[tie].partner].colour;
            if (colour != no_register) scores[colour] += ties_[tie].weight;
        }
        auto wish = std::ranges::lower_bound(plan_.wishes, stay.begin, {}, &Wish::point);
        for (; wish != plan_.wishes.end() && wish->point < stay.end; ++wish) {
            scores[wish->number] += frequency(id) * (wish->stay == id ? 1 : -thwarting);
        }
    }

    /// Of equally good registers it takes the lowest, which leaves the others for callers to keep their values in.
    bool colour(std::span<const StayId> web) {
        RegisterSet free = subject_.allowed;
        Scores scores{};
        for (const StayId id : web) {
            const Stay& stay = plan_.stays[id];
            free &= ~stay.forbidden;
            for (Point point = stay.begin; point < stay.end; ++point) free &= ~plan_.taken[point];
            add_scores(id, scores);
        }
        int best = no_register;
        for (int number = 0; number < usable_registers; ++number) {
            if ((free & only(number)) && (best == no_register || scores[number] > scores[best])) best = number;
        }
        if (best == no_register) return false;
        for (const StayId id : web) {
            Stay& stay = plan_.stays[id];
            stay.colour = best;
            for (Point point = stay.begin; point < stay.end; ++point) plan_.taken[point] |= only(best);
        }
        return true;
    }

    const Subject& subject_;
    Plan& plan_;
    std::vector<Tie> ties_;
    IdVector<StayId, std::size_t> first_tie_;
    std::vector<std::vector<StayId>> webs_;
    std::priority_queue<Turn> queue_;
};

}  // namespace

void colour_stays(const Subject& subject, Plan& plan) { Colourer(subject, plan).run(); }

}  // namespace cminus::mir
