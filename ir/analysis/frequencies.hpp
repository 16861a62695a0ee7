// How often each block and edge runs, guessed after Wu and Larus, for any IR. A few rules give each branch a
// probability. The chance of coming round again gives each loop its number of trips, inner loops first. The entry's one
// run is then shared out along the edges.
//
// A branch that a profile has counted needs no rule. That is all that a profile changes, so the passes that ask for
// frequencies do not know whether they were guessed or measured.
#pragma once

#include <functional>
#include <optional>

#include "ir/analysis/loops.hpp"
#include "ir/tac/instruction.hpp"

namespace cminus {

/// What the graph does not tell of a branch. It is taken, to its first successor, if the relation holds.
struct BranchFacts {
    tac::Relation relation;
    std::optional<bool> expected;  ///< Whether it is nearly always taken, or nearly never.
    tac::BranchCounts counts;
};

/// For one run of the function.
class Frequencies {
public:
    Frequencies(const Graph& graph, const Loops& loops, const std::function<BranchFacts(BlockId)>& facts_of_branch);

    float of_block(BlockId block) const { return runs_[block]; }
    float of_edge(BlockId from, BlockId to) const;

private:
    float chance_of_taking(BlockId block, const BranchFacts& facts) const;
    float trips_of(LoopId loop) const;
    bool leaves_loop(BlockId from, BlockId to) const;
    bool enters_loop(BlockId from, BlockId to) const;
    void share_out(const std::vector<BlockId>& blocks);

    const Graph& graph_;
    const Loops& loops_;
    IdVector<BlockId, float> chance_;  ///< Of going to the first successor.
    IdVector<BlockId, float> trips_;   ///< Of the loop that the block heads, or 1.
    IdVector<BlockId, float> runs_;
    bool has_counts_ = false;
};

}  // namespace cminus
