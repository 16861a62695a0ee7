// Value ranges within one function, by abstract interpretation over intervals, after Cousot and Cousot.
//
// A walk goes down the dominator tree. A branch, a check or an access narrows a value for all that it dominates, and
// that is undone on the way back up. What comes around a loop is only known to the next walk, so `solve` walks until
// that stops growing, widening to get there quickly, and then takes back some of what widening gave away.
#pragma once

#include <functional>

#include "ir/analysis/memory.hpp"
#include "ir/analysis/range.hpp"
#include "ir/ssa/definitions.hpp"

namespace cminus::ssa {

/// The ranges that cross the borders of functions.
struct RangeSummaries {
    IdVector<FunctionId, std::vector<Range>> parameters;
    IdVector<FunctionId, Range> results;
    IdVector<RegionId, Range> contents;
    Range subscripts;  ///< Holds every one that reaches memory.
};

class RangeWalk {
public:
    /// Called on each instruction and each terminator that can be reached, with the ranges as they are just before it.
    struct Visitor {
        std::function<void(BlockId, std::size_t index)> instruction = [](BlockId, std::size_t) {};
        std::function<void(BlockId)> terminator = [](BlockId) {};
    };

    RangeWalk(const Module& module, FunctionId id, const Memory& memory, const RangeSummaries& summaries);

    void solve();
    /// After `solve`. The visitor must not change the function.
    void visit(const Visitor& visitor) { walk(&visitor); }

    Range operator[](const Operand& operand) const;
    Range result_of(const Instruction& instruction) const;

private:
    /// One input of a phi, filed under the block that it comes from.
    struct Outgoing {
        BlockId to;
        ValueId phi;
        Operand value;
    };

    void walk(const Visitor* visitor);
    void run_block(BlockId block, const Visitor* visitor);
    void follow_edge(BlockId from, BlockId to);
    bool may_take_edge(BlockId from, BlockId to) const;
    void assume_edge(BlockId from, BlockId to);
    void assume(Relation relation, const Operand& left, const Operand& right);
    void learn_from(const Instruction& instruction);
    void narrow(const Operand& operand, Range range);
    void undo(std::size_t length);
    Range noted(const Operand& operand) const;
    bool grow_carried(bool widening);

    const Function& function_;
    FunctionId id_;
    const Memory& memory_;
    const RangeSummaries& summaries_;
    int bits_;
    Graph graph_;
    Dominators dominators_;
    Loops loops_;
    IdVector<BlockId, std::vector<Outgoing>> outgoing_;
    IdVector<ValueId, const Binary*> sums_;  ///< The definitions that add or subtract integers.
    std::vector<ValueId> phis_, loop_phis_;
    IdVector<BlockId, bool> always_reached_;

    IdVector<ValueId, Range> now_;
    std::vector<std::pair<ValueId, Range>> undo_log_;
    IdVector<BlockId, bool> reached_;
    IdVector<ValueId, Range> arrived_;    ///< At a phi along forward edges, in this walk.
    IdVector<ValueId, Range> came_back_;  ///< At a phi along back edges, in this walk.
    IdVector<ValueId, Range> carried_;    ///< What this walk takes the back edges to bring.
};

}  // namespace cminus::ssa
