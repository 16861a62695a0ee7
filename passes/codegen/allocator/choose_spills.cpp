// Decides which values are in registers at every point, though not yet in which, after Braun and Hack. Its result is
// the live intervals. A value that is in a register is called resident.
//
// Within a block this is Belady's rule: when the registers run out, evict the value that is wanted latest, allowing for
// what it costs to get back.
//
// At the start of a block, a value is resident if loading it on the edges that lack it is cheaper than loading it
// later. At a loop's header that one rule hoists loads and constants out of the loop. It needs to know what the back
// edges bring, so the first round assumes the best, and later rounds use what the round before found.
#include <algorithm>
#include <bit>

#include "ir/mir/calls.hpp"
#include "passes/codegen/allocator/next_uses.hpp"
#include "passes/edit/machine.hpp"

namespace cminus::mir::allocator {
namespace {

/// What it costs to get a value back once it is evicted.
class ReloadCosts {
public:
    explicit ReloadCosts(const Analyses& analyses) : function_(analyses.function), assigned_(function_.values.size()) {
        for (const BlockId block : analyses.graph.reverse_postorder()) {
            for (const AllocatedInstruction& one : function_[block].instructions) {
                const Register* result = result_of(one);
                if (result) assigned_[result->value] = std::max(assigned_[result->value], function_[block].frequency);
            }
        }
    }

    /// A load, and a store too in so far as the value is assigned as often as this block runs.
    float of(ValueId value, BlockId block) const {
        constexpr float of_constant = 0.95F;
        if (function_.is_constant(value)) return of_constant;
        return 1 + std::min(1.0F, assigned_[value] / function_[block].frequency);
    }

private:
    const Function& function_;
    IdVector<ValueId, float> assigned_;  ///< The frequency of its commonest assignment.
};

/// Chooses the residents at the start of a block.
class EntryChooser {
public:
    EntryChooser(const Analyses& analyses, const NextUses& next_uses, const ReloadCosts& costs)
        : analyses_(analyses),
          function_(analyses.function),
          next_uses_(next_uses),
          costs_(costs),
          leaves_with_(function_.blocks.size()) {}

    void note_end(BlockId block, const Few<ValueId>& residents) { leaves_with_[block] = residents; }

    /// The values that gain most, as far as there are registers.
    Few<ValueId> choose(BlockId block) const {
        Few<ValueId> chosen;
        ByClass<int> count;
        for (const auto& [loss, value] : rank_candidates(block)) {
            const RegisterClass which = function_.class_of(value);
            if (loss >= 0 || count[which] == std::popcount(analyses_.registers_of(which))) continue;
            chosen.push_back(value);
            ++count[which];
        }
        return chosen;
    }

private:
    using Candidate = std::pair<float, ValueId>;
    using Candidates = boost::container::small_vector<Candidate, 32>;

    /// Loading a value on every edge is never worth while, so the candidates are those that some edge may bring.
    Candidates rank_candidates(BlockId block) const {
        Candidates candidates;
        const auto consider = [&](ValueId value) {
            const bool is_new = std::ranges::find(candidates, value, &Candidate::second) == candidates.end();
            if (is_new) candidates.emplace_back(-gain_from_keeping(block, value), value);
        };
        for (const BlockId from : analyses_.graph.predecessors(block)) {
            if (leaves_with_[from]) {
                for (const ValueId value : *leaves_with_[from]) consider(value);
            } else {
                for (const NextUses::Urgency& wanted : next_uses_.at_start(block)) consider(wanted.value);
            }
        }
        std::ranges::sort(candidates);
        return candidates;
    }

    /// The loads that keeping a value saves for each run of the block, less those that it costs.
    float gain_from_keeping(BlockId block, ValueId value) const {
        constexpr float no_gain = -1, free_of_charge = 1e-6F;
        const float chance_of_use = next_uses_.urgency(block, value);
        const bool is_wanted = function_.is_constant(value) ? chance_of_use != 0 : analyses_.needs(block, value);
        if (!is_wanted) return no_gain;

        const float loads = loads_on_edges(block, value);
        const bool would_hoist = loads > 0 && analyses_.loops.is_header(block);
        if (would_hoist && !next_uses_.is_used_in(analyses_.loops.loop_of(block), value)) return no_gain;
        return (chance_of_use - loads / function_[block].frequency) * costs_.of(value, block) +
               (loads == 0 ? free_of_charge : 0);
    }

    /// A block that has not been planned yet is assumed to bring everything.
    float loads_on_edges(BlockId block, ValueId value) const {
        float loads = 0;
        for (const BlockId from : analyses_.graph.predecessors(block)) {
            const bool brings_it = !leaves_with_[from] || std::ranges::count(*leaves_with_[from], value) > 0;
            if (!brings_it) loads += cost_on_edge(function_, analyses_.graph, from, block);
        }
        return loads;
    }

    const Analyses& analyses_;
    const Function& function_;
    const NextUses& next_uses_;
    const ReloadCosts& costs_;
    IdVector<BlockId, std::optional<Few<ValueId>>> leaves_with_;  ///< From this round or, failing that, the last.
};

/// Walks through each block by Belady's rule, and writes down the intervals.
class SpillChooser {
public:
    explicit SpillChooser(const Analyses& analyses)
        : analyses_(analyses),
          function_(analyses.function),
          next_uses_(analyses),
          costs_(analyses),
          entries_(analyses, next_uses_, costs_) {}

    Plan run() {
        constexpr int most_rounds = 3;
        plan_.blocks.resize(function_.blocks.size());
        plan_all_blocks();
        for (int round = 1; round < most_rounds && !loops_are_steady(); ++round) plan_all_blocks();
        plan_.taken.resize(point_);
        return std::move(plan_);
    }

private:
    struct Resident {
        ValueId value;
        IntervalId interval;
        float next_use;
        RegisterClass register_class;
        RegisterSet crossed = 0;  ///< What the calls since its last use change.
    };

    void plan_all_blocks() {
        plan_.intervals.resize(0);
        plan_.preferences.clear();
        plan_.copies.clear();
        point_ = 0;
        for (const BlockId block : analyses_.graph.reverse_postorder()) {
            begin_block(block);
            for_each_instruction(function_[block],
                                 [this](const auto& instruction) { this->plan_instruction(instruction); });
            end_block(block);
        }
    }

    /// Whether each header would choose the same again, now that its back edges are known.
    bool loops_are_steady() const {
        for (const LoopId loop : analyses_.loops.ids()) {
            const BlockId header = analyses_.loops[loop].header;
            const Few<IntervalId>& planned = plan_.blocks[header].at_start;
            const Few<ValueId> wanted = entries_.choose(header);
            const auto is_planned = [&](ValueId value) { return bool(plan_.find(planned, value)); };
            if (wanted.size() != planned.size() || !std::ranges::all_of(wanted, is_planned)) return false;
        }
        return true;
    }

    void begin_block(BlockId block) {
        BlockPlan& planned = plan_.blocks[block];
        planned = {.start = point_, .first_interval = plan_.intervals.size()};
        block_ = block;
        now_ = 0;
        times_ = next_uses_.times(block);
        residents_.clear();
        const auto start_with = [&](ValueId value, Interval::Origin origin) {
            const bool is_wanted = function_.is_constant(value) || analyses_.needs(block, value);
            planned.at_start.push_back(
                admit(value, origin, is_wanted ? next_uses_.first_time(block, value) : NextUses::never));
        };
        if (block != function_.entry()) {
            for (const ValueId value : entries_.choose(block)) start_with(value, Interval::Origin::inherited);
            return;
        }
        for_each_incoming(function_, [&](Register incoming) {
            start_with(incoming.value, Interval::Origin::defined);
            if (incoming.number != no_register) plan_.preferences.push_back({planned.at_start.back(), incoming.number});
        });
        drop_the_dead();
    }

    void end_block(BlockId block) {
        if (analyses_.graph.successors(block).empty()) residents_.clear();
        Few<ValueId> leaving;
        for (Resident& resident : residents_) {
            extend_to_here(resident);
            plan_.blocks[block].at_end.push_back(resident.interval);
            leaving.push_back(resident.value);
        }
        entries_.note_end(block, leaving);
        ++point_;
        plan_.blocks[block].end = point_;
    }

    template <class Instruction>
    void plan_instruction(const Instruction& instruction) {
        ++point_;
        plan_reads(instruction);
        const Operation* operation = as<Operation>(instruction);
        const bool copies_value =
            operation && (operation->is_copy() || operation->opcode->overwrites_s) && operation->s.value;
        const IntervalId copied = copies_value ? find_resident(operation->s.value)->interval : IntervalId{};

        ++point_;
        drop_the_dead();
        const Call* call = as<Call>(instruction);
        if (call) cross_call(analyses_.preserved_by(instruction));
        if (const Register* result = result_of(instruction)) {
            make_room_for(result->value);
            const IntervalId interval = admit(result->value, Interval::Origin::defined, take_next_time());
            if (call)
                plan_.preferences.push_back({interval, result_register(analyses_.module, function_, result->value)});
            if (copied) plan_.copies.emplace_back(copied, interval);
            drop_the_dead();
        }
        ++now_;
    }

    template <class Instruction>
    void plan_reads(const Instruction& instruction) {
        for_each_use(instruction, [&](const Register& used) {
            if (Resident* resident = find_resident(used.value)) extend_to_here(*resident);
        });
        for_each_use(instruction, [&](const Register& used) {
            if (!wants_register(instruction, used)) return;
            if (!find_resident(used.value)) {
                make_room_for(used.value);
                admit(used.value, Interval::Origin::reloaded, 0);
            }
            find_resident(used.value)->next_use = take_next_time();
        });
        for_each_fixed_use(analyses_.module, function_, instruction, [&](Register used, int number) {
            plan_.preferences.push_back({find_resident(used.value)->interval, number});
        });
    }

    void cross_call(RegisterSet preserved) {
        for (const RegisterClass which : register_classes)
            evict_down_to(which, std::popcount(preserved & analyses_.registers_of(which)));
        for (Resident& survivor : residents_) survivor.crossed |= ~preserved;
    }

    void make_room_for(ValueId value) {
        evict_down_to(function_.class_of(value), std::popcount(analyses_.registers_for(value)) - 1);
    }

    /// Belady's rule. The operands of the instruction at hand are spared until they have been read.
    void evict_down_to(RegisterClass which, int count) {
        const auto relief = [&](const Resident& resident) {
            const Interval& interval = plan_.intervals[resident.interval];
            if (resident.register_class != which) return -2 * NextUses::never;
            if (interval.end > point_) return -NextUses::never;
            const bool is_in_memory_too = interval.origin == Interval::Origin::reloaded;
            return (resident.next_use - now_) / (is_in_memory_too ? 1 : costs_.of(resident.value, block_));
        };
        for (auto excess = std::ranges::count(residents_, which, &Resident::register_class) - count; excess > 0;
             --excess) {
            const auto victim = std::ranges::max_element(residents_, {}, relief);
            plan_.intervals[victim->interval].evicted = true;
            residents_.erase(victim);
        }
    }

    IntervalId admit(ValueId value, Interval::Origin origin, float next_use) {
        const IntervalId interval = plan_.intervals.add({value, block_, origin, point_, point_ + 1});
        residents_.push_back({value, interval, next_use, function_.class_of(value)});
        return interval;
    }

    void extend_to_here(const Resident& resident) {
        plan_.intervals[resident.interval].end = point_ + 1;
        plan_.intervals[resident.interval].forbidden |= resident.crossed;
    }

    Resident* find_resident(ValueId value) {
        const auto found = std::ranges::find(residents_, value, &Resident::value);
        return found == residents_.end() ? nullptr : &*found;
    }

    void drop_the_dead() {
        const auto is_dead = [](const Resident& resident) { return resident.next_use == NextUses::never; };
        residents_.erase(std::remove_if(residents_.begin(), residents_.end(), is_dead), residents_.end());
    }

    float take_next_time() {
        const float time = times_.front();
        times_ = times_.subspan(1);
        return time;
    }

    const Analyses& analyses_;
    const Function& function_;
    const NextUses next_uses_;
    const ReloadCosts costs_;
    EntryChooser entries_;
    Plan plan_;

    // Where the walk is.
    BlockId block_;
    Point point_ = 0;
    float now_ = 0;  ///< In instructions from the start of the block.
    std::span<const float> times_;
    Few<Resident> residents_;
};

}  // namespace

Plan choose_spills(const Analyses& analyses) { return SpillChooser(analyses).run(); }

}  // namespace cminus::mir::allocator
