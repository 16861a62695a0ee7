// Natural loops. An edge to a block that dominates its source is a back edge; the loop is that header and all that
// reaches the edge without passing it. A cycle with two entries is no loop here, and is left alone.
#pragma once

#include "ir/analysis/dominators.hpp"

namespace cminus {

using LoopId = Id<struct LoopTag>;

struct Loop {
    BlockId header;
    LoopId parent;
    int depth = 1;                 ///< 1 for a loop that is in no other.
    int height = 1;                ///< 1 for a loop that has no other in it.
    std::vector<BlockId> latches;  ///< The sources of the back edges.

    bool innermost() const { return height == 1; }
    /// To go through the blocks of every loop in a nest takes time that grows with the square of its height. Nearly all
    /// steps are taken in the inner loops, so passes leave the far outer ones alone.
    bool too_tall() const { return height > 12; }
};

class Loops {
public:
    Loops(const Graph& graph, const Dominators& dominators);

    /// Inner loops come before the loops around them.
    IdRange<LoopId> ids() const { return loops_.ids(); }
    std::size_t size() const { return loops_.size(); }
    const Loop& operator[](LoopId loop) const { return loops_[loop]; }

    /// In reverse postorder, those of inner loops included.
    std::vector<BlockId> blocks(LoopId loop) const;

    /// The innermost loop around a block, or none. A block added since the analysis is in none.
    LoopId loop_of(BlockId block) const { return loop_of_.contains(block) ? loop_of_[block] : LoopId{}; }
    int depth(BlockId block) const { return loop_of(block) ? loops_[loop_of(block)].depth : 0; }
    bool is_header(BlockId block) const { return loop_of(block) && loops_[loop_of(block)].header == block; }
    bool contains(LoopId loop, BlockId block) const {
        const LoopId inner = loop_of(block);
        return inner && inner <= loop && inner >= first_inside_[loop];
    }

private:
    IdVector<LoopId, Loop> loops_;
    IdVector<LoopId, LoopId> first_inside_;  ///< The loops within one have the ids from this up to its own.
    IdVector<BlockId, LoopId> loop_of_;

    struct RankedBlock {
        std::uint32_t rank;
        BlockId block;
    };
    IdVector<LoopId, std::vector<RankedBlock>> own_blocks_;  ///< Those that are in no inner loop.
};

}  // namespace cminus
