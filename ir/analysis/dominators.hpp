// The dominator tree, by the simple algorithm of Lengauer and Tarjan. A block dominates another if every path from the
// entry to the other passes through it.
#pragma once

#include "ir/analysis/graph.hpp"

namespace cminus {

/// Ask only about reachable blocks.
class Dominators {
public:
    explicit Dominators(const Graph& graph);

    /// The immediate dominator; none for the entry.
    BlockId parent(BlockId block) const { return parent_[block]; }
    /// In reverse postorder.
    std::span<const BlockId> children(BlockId block) const { return children_[block]; }
    /// Every block dominates itself.
    bool dominates(BlockId above, BlockId below) const {
        return first_[above] <= first_[below] && first_[below] < first_[above] + size_[above];
    }
    /// A depth-first order of the tree that also puts each block after its predecessors, back edges aside.
    const std::vector<BlockId>& preorder() const { return preorder_; }

    /// Calls `enter` on each block in preorder, and `leave` once all that it dominates has been left.
    template <class Enter, class Leave>
    void walk(Enter&& enter, Leave&& leave) const {
        BlockId open;
        for (const BlockId block : preorder_) {
            for (; open != parent_[block]; open = parent_[open]) leave(open);
            open = block;
            enter(block);
        }
        for (; open; open = parent_[open]) leave(open);
    }

    /// The one predecessor that a block can be entered from, back edges aside, or none. What holds on that edge holds
    /// in all that the block dominates.
    BlockId only_way_in(const Graph& graph, BlockId block) const;

    /// A block dominates just those from its own place in the preorder up to, but not including, the end of its
    /// subtree.
    std::uint32_t place(BlockId block) const { return first_[block]; }
    std::uint32_t end_of_subtree(BlockId block) const { return first_[block] + size_[block]; }

private:
    IdVector<BlockId, BlockId> parent_;
    IdVector<BlockId, std::uint32_t> first_, size_;  ///< A subtree's stretch of the preorder.
    BlockLists children_;
    std::vector<BlockId> preorder_;
};

}  // namespace cminus
