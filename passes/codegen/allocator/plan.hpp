// What the phases of `allocate-registers` hand to each other. Only the last two change the function.
#pragma once

#include <boost/container/small_vector.hpp>
#include <string>
#include <vector>

#include "ir/analysis/loops.hpp"
#include "ir/mir/calls.hpp"
#include "ir/mir/liveness.hpp"
#include "ir/mir/mir.hpp"

namespace cminus::mir::allocator {

using Function = Allocated::Function;
using Block = Allocated::Block;

/// The function being allocated, and what is known of it.
struct Analyses {
    Analyses(const Allocated& whole, const Function& part)
        : module(whole), function(part), graph(part), loops(graph, Dominators(graph)), live(live_values(part, graph)) {}

    /// A recursive function keeps its return address even where it cannot return. Every call then writes to the stack,
    /// so an overflow cannot go unnoticed.
    bool needs(BlockId block, ValueId value) const {
        return (function.stacked && value == function.link.value) || live.is_live_in(block, value);
    }

    bool needs_after(BlockId block, ValueId value) const {
        return std::ranges::any_of(graph.successors(block), [&](BlockId next) { return needs(next, value); });
    }

    int register_count() const { return module.target->register_count; }
    RegisterSet registers_of(RegisterClass which) const { return usable_registers(module, function, which); }
    RegisterSet registers_for(ValueId value) const { return registers_of(function.class_of(value)); }

    /// The registers that can hold a value across a call.
    template <class Instruction>
    RegisterSet preserved_by(const Instruction& call) const {
        return allowed & ~clobbered_by(module, call);
    }

    const Allocated& module;
    const Function& function;
    const RegisterSet allowed = usable_registers(module, function);
    const Graph graph;
    const Loops loops;
    const LiveSets live;
};

/// A block has a point at its start, and two for each instruction: where it reads, and where it writes.
using Point = std::uint32_t;
using IntervalId = Id<struct IntervalTag>;

/// No more than there are registers.
template <class Item>
using Few = boost::container::small_vector<Item, 8>;

/// A live interval: a stretch of one block for which a value is in a register.
struct Interval {
    enum class Origin : std::uint8_t { inherited, reloaded, defined };

    ValueId value;
    BlockId block;
    Origin origin;
    Point begin, end;           ///< `end` is just past the last point.
    RegisterSet forbidden = 0;  ///< What the calls within it change.
    bool evicted = false;       ///< It ends though the value is still needed.
    bool stored = false;        ///< The value is written to its home as the interval begins.
    int colour = no_register;   ///< The register that it should have, if one is free throughout.
};

/// A move is saved if an interval has this register.
struct Preference {
    IntervalId interval;
    int number;
};

struct BlockPlan {
    Point start = 0, end = 0;
    std::size_t first_interval = 0;
    Few<IntervalId> at_start, at_end;

    Point reads(std::size_t instruction) const { return start + 2 * static_cast<Point>(instruction) + 1; }
};

struct Plan {
    IdVector<IntervalId, Interval> intervals;  ///< In the order in which they begin.
    IdVector<BlockId, BlockPlan> blocks;
    std::vector<Preference> preferences;
    std::vector<std::pair<IntervalId, IntervalId>> copies;       ///< A move is saved if the two share a register.
    std::vector<std::pair<IntervalId, BlockId>> stored_on_edge;  ///< On the way from the interval's block to this one.
    std::vector<RegisterSet> taken;                              ///< At each point, by the intervals that have colours.
    RegisterSet reserved_by_callers = 0;                         ///< No parameter may arrive in these.

    /// None if the value is not among them.
    IntervalId find(const Few<IntervalId>& among, ValueId value) const {
        const auto found =
            std::ranges::find_if(among, [&](IntervalId interval) { return intervals[interval].value == value; });
        return found == among.end() ? IntervalId{} : *found;
    }
};

/// Calls `visitor(interval, next, continuation)` for each interval that reaches an edge beyond which its value is
/// needed. The continuation is the interval that takes the value over in `next`. Without one, the edge evicts it.
template <class Visitor>
void for_each_crossing(const Analyses& analyses, const Plan& plan, Visitor&& visitor) {
    for (const BlockId block : analyses.graph.reverse_postorder()) {
        for (const BlockId next : analyses.graph.successors(block)) {
            for (const IntervalId interval : plan.blocks[block].at_end) {
                const ValueId value = plan.intervals[interval].value;
                const IntervalId continuation = plan.find(plan.blocks[next].at_start, value);
                if (continuation || analyses.needs(next, value)) visitor(interval, next, continuation);
            }
        }
    }
}

// The phases, in their order. `function` is the one that was analysed.
Plan choose_spills(const Analyses& analyses);
void place_stores(const Analyses& analyses, Plan& plan);
void colour_intervals(const Analyses& analyses, Plan& plan);
void share_slots(const Analyses& analyses, const Plan& plan, Function& function);
void insert_moves(const Analyses& analyses, const Plan& plan, Function& function);

std::string describe(const Analyses& analyses, const Plan& plan);

}  // namespace cminus::mir::allocator
