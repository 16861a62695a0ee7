// Chooses registers, by priority-based colouring with splitting.
//
// The stays that hand a value to each other along edges form a web, and a web with one colour needs no moves. Webs
// choose first, the hottest before the rest; stays that never leave their block fill the gaps. Each takes the free
// register that best meets its own wishes and least thwarts those of its rivals, the webs that overlap it. A web that
// finds none free is split, by loop and then into single stays, so that the moves fall where they run least. A stay
// that finds none goes without.

#include <algorithm>
#include <array>
#include <bit>
#include <map>
#include <queue>

#include "passes/back/allocator/plan.hpp"
#include "support/disjoint_sets.hpp"

namespace cminus::mir {
namespace {

/// A short list of items for each stay, all in one allocation.
template <class Item>
class StayLists {
public:
    explicit StayLists(std::size_t stay_count) : first_(stay_count, none) {}

    void add(StayId stay, Item item) { links_.push_back({item, std::exchange(first_[stay], links_.size())}); }
    bool empty(StayId stay) const { return first_[stay] == none; }

    template <class Visitor>
    void for_each(StayId stay, Visitor&& visitor) const {
        for (std::size_t link = first_[stay]; link != none; link = links_[link].next) visitor(links_[link].item);
    }

private:
    static constexpr std::size_t none = SIZE_MAX;
    struct Link {
        Item item;
        std::size_t next;
    };
    IdVector<StayId, std::size_t> first_;
    std::vector<Link> links_;
};

class Colourer {
public:
    Colourer(const Subject& subject, Plan& plan)
        : subject_(subject),
          plan_(plan),
          ties_(plan.stays.size()),
          wishes_(plan.stays.size()),
          rivals_(plan.stays.size()),
          wishes_of_web_(plan.stays.size()) {}

    void run() {
        for (const Wish& wish : plan_.wishes) wishes_.add(wish.stay, wish.number);
        const std::vector<StayId> loners = queue_webs();
        for (const StayId& stay : loners) total_wishes({&stay, 1});
        find_rivals();
        while (!queue_.empty()) {
            const std::vector<StayId> web = std::move(webs_[queue_.top().index]);
            queue_.pop();
            if (!colour(web) && web.size() > 1) split(web);
        }
        for (const StayId& stay : loners) colour({&stay, 1});
    }

private:
    /// The moves that each register would save.
    using Scores = std::array<float, usable_registers>;
    using WishesId = Id<struct WishesTag>;

    /// A move is saved if a stay shares a register with its partner.
    struct Tie {
        StayId partner;
        float weight;
    };
    struct Turn {
        float frequency;
        StayId hottest;
        std::size_t index;
        bool operator<(const Turn& other) const {
            return std::tie(frequency, other.hottest) < std::tie(other.frequency, hottest);
        }
    };

    float frequency(StayId stay) const { return subject_.function[plan_.stays[stay].block].frequency; }

    void tie(StayId one, StayId other, float weight) {
        ties_.add(one, {other, weight});
        ties_.add(other, {one, weight});
    }

    void total_wishes(std::span<const StayId> web) {
        Scores scores{};
        for (const StayId stay : web) wishes_.for_each(stay, [&](int number) { scores[number] += frequency(stay); });
        const WishesId totals = scores == Scores{} ? WishesId{} : totals_.add(scores);
        for (const StayId stay : web) wishes_of_web_[stay] = totals;
    }

    void enqueue(std::vector<StayId> web) {
        const StayId hottest = std::ranges::max(web, {}, [&](StayId stay) { return frequency(stay); });
        total_wishes(web);
        queue_.push({frequency(hottest), hottest, webs_.size()});
        webs_.push_back(std::move(web));
    }

    /// Gives the stays that are in no web.
    std::vector<StayId> queue_webs() {
        DisjointSets<StayId> sets(plan_.stays.size());
        for_each_bequest(subject_, plan_, [&](StayId stay, BlockId next, StayId heir) {
            if (!heir) return;
            sets.merge(stay, heir);
            tie(stay, heir, subject_.function[plan_.stays[stay].block].terminator.frequency_to(next));
        });
        std::vector<StayId> loners;
        IdVector<StayId, std::vector<StayId>> members(plan_.stays.size());
        for (const StayId stay : plan_.stays.ids())
            (ties_.empty(stay) ? loners : members[sets.find(stay)]).push_back(stay);
        for (std::vector<StayId>& web : members) {
            if (!web.empty()) enqueue(std::move(web));
        }
        for (const auto& [source, copy] : plan_.copies) tie(source, copy, frequency(copy));
        return loners;
    }

    /// Only those that have wishes.
    void find_rivals() {
        std::vector<StayId> open;
        for (const StayId stay : plan_.stays.ids()) {
            std::erase_if(open, [&](StayId other) { return plan_.stays[other].end <= plan_.stays[stay].begin; });
            for (const StayId other : open) {
                if (wishes_of_web_[other]) rivals_.add(stay, other);
                if (wishes_of_web_[stay]) rivals_.add(other, stay);
            }
            open.push_back(stay);
        }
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

    Scores score(std::span<const StayId> web) const {
        constexpr float thwarting = 0.9F;
        Scores scores = wishes_of_web_[web.front()] ? totals_[wishes_of_web_[web.front()]] : Scores{};
        std::map<WishesId, RegisterSet> waiting;  // Each rival, and the registers that it cannot have in any case.
        for (const StayId stay : web) {
            ties_.for_each(stay, [&](const Tie& tie) {
                if (const int colour = plan_.stays[tie.partner].colour; colour != no_register)
                    scores[colour] += tie.weight;
            });
            rivals_.for_each(stay, [&](StayId id) {
                const Stay& rival = plan_.stays[id];
                if (rival.colour == no_register && wishes_of_web_[id]) waiting[wishes_of_web_[id]] |= rival.forbidden;
            });
        }
        for (const auto& [rival, forbidden] : waiting) {
            for (int number = 0; number < usable_registers; ++number) {
                if (!(forbidden & only(number))) scores[number] -= thwarting * totals_[rival][number];
            }
        }
        return scores;
    }

    /// Of equally good registers it takes the lowest, which leaves the others for callers to keep their values in.
    bool colour(std::span<const StayId> web) {
        RegisterSet free = subject_.allowed;
        for (const StayId id : web) {
            const Stay& stay = plan_.stays[id];
            free &= ~stay.forbidden;
            for (Point point = stay.begin; point < stay.end; ++point) free &= ~plan_.taken[point];
        }
        if (free == 0) return false;

        const Scores scores = score(web);
        int best = std::countr_zero(free);
        for (int number = best; number < usable_registers; ++number) {
            if ((free & only(number)) && scores[number] > scores[best]) best = number;
        }
        for (const StayId id : web) {
            Stay& stay = plan_.stays[id];
            stay.colour = best;
            for (Point point = stay.begin; point < stay.end; ++point) plan_.taken[point] |= only(best);
        }
        return true;
    }

    const Subject& subject_;
    Plan& plan_;
    StayLists<Tie> ties_;
    StayLists<int> wishes_;
    StayLists<StayId> rivals_;
    IdVector<WishesId, Scores> totals_;
    IdVector<StayId, WishesId> wishes_of_web_;  ///< None if its web has none.
    std::vector<std::vector<StayId>> webs_;
    std::priority_queue<Turn> queue_;
};

}  // namespace

void colour_stays(const Subject& subject, Plan& plan) { Colourer(subject, plan).run(); }

}  // namespace cminus::mir
