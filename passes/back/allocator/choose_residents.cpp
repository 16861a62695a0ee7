// Decides which values are in registers at every point, though not yet in which, after Braun and Hack.
//
// Within a block this is Belady's rule: when the registers run out, evict the value that is wanted latest, allowing for
// what it costs to get back. Where paths meet, a value stays if loading it on the edges that lack it is cheaper than
// loading it later. At a loop's header that one rule hoists loads and constants out of the loop. It needs to know what
// the back edges bring, so the first round assumes the best and later rounds use what the round before found.

#include <algorithm>
#include <bit>
#include <boost/container/small_vector.hpp>

#include "ir/mir/calls.hpp"
#include "ir/mir/edit.hpp"
#include "passes/back/allocator/next_uses.hpp"

namespace cminus::mir {
namespace {

class ResidentChooser {
public:
    explicit ResidentChooser(const Subject& subject)
        : subject_(subject),
          function_(subject.function),
          next_uses_(subject),
          capacity_(std::popcount(subject.allowed)),
          leaves_with_(function_.blocks.size()),
          assigned_(function_.values.size()) {
        for (const BlockId block : subject.graph.reverse_postorder()) {
            for (const Instruction& one : function_[block].instructions) {
                if (one.writes_r())
                    assigned_[one.r.value] = std::max(assigned_[one.r.value], function_[block].frequency);
            }
        }
    }

    Plan run() {
        constexpr int most_rounds = 3;
        plan_.blocks.resize(function_.blocks.size());
        for (int round = 0; round < most_rounds && (round == 0 || !loops_are_steady()); ++round) {
            plan_.stays.resize(0);
            plan_.wishes.clear();
            plan_.copies.clear();
            point_ = 0;
            for (const BlockId block : subject_.graph.reverse_postorder()) plan_block(block);
        }
        plan_.taken.resize(point_);
        return std::move(plan_);
    }

private:
    struct Resident {
        ValueId value;
        StayId stay;
        float next_use;
        RegisterSet crossed = 0;  ///< What the calls since its last use change.
    };

    /// A block that has not been planned yet is assumed to bring everything.
    bool brings(BlockId from, ValueId value) const {
        return !leaves_with_[from] || std::ranges::count(*leaves_with_[from], value) > 0;
    }

    /// The loads that keeping a value saves for each run of the block, less those that it costs.
    float gain_from_keeping(BlockId block, ValueId value) const {
        constexpr float free_of_charge = 1e-6F;
        const float urgency = next_uses_.urgency(block, value);
        if (function_.is_constant(value) ? urgency == 0 : !subject_.needs(block, value)) return -1;
        float loads = 0;
        for (const BlockId from : subject_.graph.predecessors(block)) {
            if (!brings(from, value)) loads += cost_on_edge(function_, subject_.graph, from, block);
        }
        const bool hoists = loads > 0 && subject_.loops.is_header(block);
        if (hoists && !next_uses_.is_used_in(subject_.loops.loop_of(block), value)) return -1;
        return (urgency - loads / function_[block].frequency) * reload_cost(value, block) +
               (loads == 0 ? free_of_charge : 0);
    }

    /// Loading a value on every edge is never worth while, so the candidates are those that some edge brings.
    Few<ValueId> choose_at_start(BlockId block) const {
        using Candidate = std::pair<float, ValueId>;
        boost::container::small_vector<Candidate, 4 * std::size_t{usable_registers}> candidates;
        const auto consider = [&](ValueId value) {
            if (std::ranges::find(candidates, value, &Candidate::second) == candidates.end())
                candidates.emplace_back(-gain_from_keeping(block, value), value);
        };
        for (const BlockId from : subject_.graph.predecessors(block)) {
            if (leaves_with_[from]) {
                std::ranges::for_each(*leaves_with_[from], consider);
            } else {
                std::ranges::for_each(next_uses_.at_start(block), consider, &NextUses::Urgency::value);
            }
        }
        std::ranges::sort(candidates);
        Few<ValueId> chosen;
        for (const auto& [loss, value] : candidates) {
            if (loss < 0 && std::ssize(chosen) < capacity_) chosen.push_back(value);
        }
        return chosen;
    }

    bool loops_are_steady() const {
        for (const LoopId loop : subject_.loops.ids()) {
            const BlockId header = subject_.loops[loop].header;
            const Few<StayId>& planned = plan_.blocks[header].at_start;
            const Few<ValueId> wanted = choose_at_start(header);
            const auto is_planned = [&](ValueId value) { return bool(plan_.find(planned, value)); };
            if (wanted.size() != planned.size() || !std::ranges::all_of(wanted, is_planned)) return false;
        }
        return true;
    }

    /// A load, and a store too in so far as the value is assigned as often as this block runs.
    float reload_cost(ValueId value, BlockId block) const {
        constexpr float constant = 0.95F;
        return function_.is_constant(value) ? constant
                                            : 1 + std::min(1.0F, assigned_[value] / function_[block].frequency);
    }

    StayId admit(ValueId value, Stay::Origin origin, float next_use) {
        const StayId stay = plan_.stays.add({value, block_, origin, point_, point_ + 1});
        residents_.push_back({value, stay, next_use});
        return stay;
    }

    void touch(Resident& resident) {
        plan_.stays[resident.stay].end = point_ + 1;
        plan_.stays[resident.stay].forbidden |= resident.crossed;
    }

    /// Spares the operands of the instruction at hand until they have been read.
    void evict_down_to(std::ptrdiff_t count) {
        const auto relief = [&](const Resident& resident) {
            const Stay& stay = plan_.stays[resident.stay];
            if (stay.end > point_) return -NextUses::never;
            return (resident.next_use - now_) /
                   (stay.origin == Stay::Origin::reloaded ? 1 : reload_cost(resident.value, block_));
        };
        while (std::ssize(residents_) > count) {
            const auto victim = std::ranges::max_element(residents_, {}, relief);
            plan_.stays[victim->stay].evicted = true;
            residents_.erase(victim);
        }
    }

    Resident* resident(ValueId value) {
        const auto found = std::ranges::find(residents_, value, &Resident::value);
        return found == residents_.end() ? nullptr : &*found;
    }

    void drop_the_dead() {
        const auto is_dead = [](const Resident& resident) { return resident.next_use == NextUses::never; };
        residents_.erase(std::remove_if(residents_.begin(), residents_.end(), is_dead), residents_.end());
    }

    void plan_reads(const Instruction& instruction) {
        for_each_use(instruction, [&](const Register& used) {
            if (Resident* present = resident(used.value)) touch(*present);
        });
        for_each_use(instruction, [&](const Register& used) {
            if (!wants_register(instruction, used)) return;
            if (!resident(used.value)) {
                evict_down_to(capacity_ - 1);
                admit(used.value, Stay::Origin::reloaded, 0);
            }
            resident(used.value)->next_use = *times_++;
        });
        for_each_fixed_use(subject_.module, instruction, [&](Register used, int number) {
            plan_.wishes.push_back({resident(used.value)->stay, number});
        });
    }

    void plan_instruction(const Instruction& instruction) {
        ++point_;
        plan_reads(instruction);
        const StayId copied =
            instruction.is_copy() && instruction.s.value ? resident(instruction.s.value)->stay : StayId{};
        ++point_;
        drop_the_dead();
        if (instruction.kind == Kind::call) {
            const RegisterSet preserved = subject_.preserved_by(instruction);
            evict_down_to(std::popcount(preserved));
            for (Resident& survivor : residents_) survivor.crossed |= ~preserved;
        }
        if (instruction.writes_r()) {
            evict_down_to(capacity_ - 1);
            const StayId result = admit(instruction.r.value, Stay::Origin::defined, *times_++);
            if (instruction.kind == Kind::call) plan_.wishes.push_back({result, result_register});
            if (copied) plan_.copies.emplace_back(copied, result);
            drop_the_dead();
        }
        ++now_;
    }

    void plan_block(BlockId block) {
        BlockPlan& planned = plan_.blocks[block] = {.start = point_, .first_stay = plan_.stays.size()};
        block_ = block;
        now_ = 0;
        times_ = next_uses_.times(block).data();
        residents_.clear();
        const auto start_with = [&](ValueId value, Stay::Origin origin) {
            const bool wanted = function_.is_constant(value) || subject_.needs(block, value);
            planned.at_start.push_back(
                admit(value, origin, wanted ? next_uses_.first_time(block, value) : NextUses::never));
        };
        if (block == function_.entry()) {
            for_each_incoming(function_, [&](Register incoming) {
                start_with(incoming.value, Stay::Origin::defined);
                if (incoming.number != no_register) plan_.wishes.push_back({planned.at_start.back(), incoming.number});
            });
            drop_the_dead();
        } else {
            for (const ValueId value : choose_at_start(block)) start_with(value, Stay::Origin::inherited);
        }

        for_each_instruction(function_[block], [&](const Instruction& instruction) { plan_instruction(instruction); });

        Few<ValueId>& leaving = leaves_with_[block].emplace();
        for (Resident& resident : residents_) {
            if (!function_[block].terminator.target) break;
            touch(resident);
            planned.at_end.push_back(resident.stay);
            leaving.push_back(resident.value);
        }
        planned.end = ++point_;
    }

    const Subject& subject_;
    const Function& function_;
    const NextUses next_uses_;
    const int capacity_;
    Plan plan_;
    IdVector<BlockId, std::optional<Few<ValueId>>> leaves_with_;  ///< From this round or, failing that, the last.
    IdVector<ValueId, float> assigned_;                           ///< The frequency of its commonest assignment.

    Few<Resident> residents_;
    BlockId block_;
    Point point_ = 0;
    float now_ = 0;
    const float* times_ = nullptr;
};

}  // namespace

Plan choose_residents(const Subject& subject) { return ResidentChooser(subject).run(); }

}  // namespace cminus::mir
