// What the phases of `allocate-registers` hand to each other. Only the last two change the function.
#pragma once

#include <boost/container/static_vector.hpp>
#include <vector>

#include "ir/analysis/loops.hpp"
#include "ir/mir/liveness.hpp"
#include "ir/mir/mir.hpp"

namespace cminus::mir {

/// The function being allocated, and its analyses.
struct Subject {
    Subject(const Module& whole, const Function& part)
        : module(whole), function(part), graph(part), loops(graph, Dominators(graph)), live(live_values(part, graph)) {}

    /// A recursive function keeps its return address even where it cannot return. Every call then writes to the stack,
    /// so an overflow cannot go unnoticed.
    bool needs(BlockId block, ValueId value) const {
        return (function.stacked && value == function.link.value) || live.is_live_in(block, value);
    }
    bool needs_after(BlockId block, ValueId value) const {
        return std::ranges::any_of(graph.successors(block), [&](BlockId next) { return needs(next, value); });
    }
    /// The registers that can hold a value across a call.
    RegisterSet preserved_by(const Instruction& call) const {
        return allowed & ~module.functions[call.callee()].clobbers;
    }

    const Module& module;
    const Function& function;
    const RegisterSet allowed = all_registers & ~function.reserved;
    const Graph graph;
    const Loops loops;
    const LiveSets live;
};

/// A block has a point at its start, and two for each instruction: where it reads, and where it writes.
using Point = std::uint32_t;
using StayId = Id<struct StayTag>;
/// No more than fit in the registers.
template <class Item>
using Few = boost::container::static_vector<Item, usable_registers>;

/// A stretch of one block for which a value is in a register.
struct Stay {
    enum class Origin : std::uint8_t { inherited, reloaded, defined };

    ValueId value;
    BlockId block;
    Origin origin;
    Point begin, end;           ///< `end` is just past the last point.
    RegisterSet forbidden = 0;  ///< What the calls within it change.
    bool evicted = false;       ///< It ends though the value is still needed.
    bool stored = false;        ///< The value is written to its home as the stay begins.
    int colour = no_register;   ///< The register that it should have, if one is free throughout.
};

/// A move is saved if a stay has this register.
struct Wish {
    StayId stay;
    int number;
};

struct BlockPlan {
    Point start = 0, end = 0;
    std::size_t first_stay = 0;
    Few<StayId> at_start, at_end;

    Point reads(std::size_t instruction) const { return start + 2 * static_cast<Point>(instruction) + 1; }
};

struct Plan {
    IdVector<StayId, Stay> stays;  ///< In the order in which they begin.
    IdVector<BlockId, BlockPlan> blocks;
    std::vector<Wish> wishes;
    std::vector<std::pair<StayId, StayId>> copies;           ///< A move is saved if the two share a register.
    std::vector<std::pair<StayId, BlockId>> stored_on_edge;  ///< On the way from the stay's block to this one.
    std::vector<RegisterSet> taken;                          ///< At each point, by the stays that have colours.

    /// None if the value is not among them.
    StayId find(const Few<StayId>& among, ValueId value) const {
        const auto found = std::ranges::find_if(among, [&](StayId stay) { return stays[stay].value == value; });
        return found == among.end() ? StayId{} : *found;
    }
};

/// Calls `visitor(stay, next, heir)` on each edge along which a stay's value is handed on or still needed. Without an
/// heir, the edge evicts it.
template <class Visitor>
void for_each_bequest(const Subject& subject, const Plan& plan, Visitor&& visitor) {
    for (const BlockId block : subject.graph.reverse_postorder()) {
        for (const BlockId next : subject.graph.successors(block)) {
            for (const StayId stay : plan.blocks[block].at_end) {
                const StayId heir = plan.find(plan.blocks[next].at_start, plan.stays[stay].value);
                if (heir || subject.needs(next, plan.stays[stay].value)) visitor(stay, next, heir);
            }
        }
    }
}

Plan choose_residents(const Subject& subject);
void place_stores(const Subject& subject, Plan& plan);
void colour_stays(const Subject& subject, Plan& plan);
/// `function` is the subject's.
void share_homes(const Subject& subject, const Plan& plan, Function& function);
/// Parameters that have no registers yet get them here.
void carry_out(const Subject& subject, const Plan& plan, Function& function);

}  // namespace cminus::mir
