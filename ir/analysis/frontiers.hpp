// Dominance frontiers. The frontier of a block is where its dominance ends: the blocks that it does not strictly
// dominate, though it dominates a predecessor. The iterated frontier of a variable's assignments is where it needs
// phis.
//
// Lists of all the frontiers can grow with the square of the graph. So this keeps the edges instead, after Sreedhar and
// Gao: an edge leads to the frontier of a block if it starts in the block's subtree and ends no deeper than the block.
#pragma once

#include <span>
#include <vector>

#include "ir/analysis/dominators.hpp"

namespace cminus {

class Frontiers {
public:
    /// Keeps a reference to the dominators.
    Frontiers(const Graph& graph, const Dominators& dominators);

    std::vector<BlockId> of(BlockId block);

    /// The frontier of the blocks, the frontier of that, and so on. It stops early once it has found more than `most`.
    std::vector<BlockId> iterated(std::span<const BlockId> blocks, std::size_t most = SIZE_MAX);

private:
    using Depth = std::uint32_t;
    static constexpr Depth taken = UINT32_MAX;

    std::vector<BlockId> finish_query();
    void take_edges_out_of(BlockId block);
    void take_edges_under(std::size_t node, Depth deepest);
    void take_edge(std::size_t edge);
    void set_depth(std::size_t edge, Depth depth);

    const Dominators& dominators_;
    IdVector<BlockId, Depth> depth_;  ///< In the dominator tree.
    std::vector<BlockId> targets_;    ///< Of the edges that are not in that tree, in the preorder of their sources.
    std::vector<std::size_t> first_edge_;  ///< For each place in the preorder.

    /// A tournament tree, laid out like a heap. Its leaves are the depths of the targets, and every other node holds
    /// the lesser of its two children. So the edges that end high enough are found without a look at the others.
    std::vector<Depth> shallowest_;
    // The query at hand.
    std::size_t most_ = 0;
    std::vector<std::size_t> taken_edges_;
    std::vector<BlockId> found_;
    IdVector<BlockId, bool> is_found_;
};

}  // namespace cminus
