// The shape of a function's control flow, apart from its instructions, so that dominators and loops are written once
// for every IR. It is a snapshot: build it again after changing an edge.
#pragma once

#include <algorithm>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include "ir/ids.hpp"

namespace cminus {

/// Many short lists of blocks, one for each block, in one allocation.
class BlockLists {
public:
    BlockLists() = default;
    /// Files each pair's second block under its first, keeping their order.
    BlockLists(std::size_t block_count, const std::vector<std::pair<BlockId, BlockId>>& pairs);

    std::span<const BlockId> operator[](BlockId block) const {
        return {items_.data() + starts_[block.index], items_.data() + starts_[block.index + 1]};
    }

private:
    std::vector<std::uint32_t> starts_;
    std::vector<BlockId> items_;
};

class Graph {
public:
    using Edge = std::pair<BlockId, BlockId>;

    Graph(std::size_t block_count, BlockId entry, std::vector<Edge> edges);

    /// For any IR whose functions have `blocks`, `order` and a `for_each_successor` of their terminators.
    template <class Function>
    explicit Graph(const Function& function) : Graph(function.blocks.size(), function.entry(), edges_of(function)) {}

    std::size_t block_count() const { return rank_.size(); }
    BlockId entry() const { return order_.front(); }
    std::span<const BlockId> successors(BlockId block) const { return successors_[block]; }
    /// Only those that can be reached.
    std::span<const BlockId> predecessors(BlockId block) const { return predecessors_[block]; }

    /// The reachable blocks, each before its successors except along back edges.
    const std::vector<BlockId>& reverse_postorder() const { return order_; }
    /// The same for the graph with its edges turned round, which is the quickest order for a backward analysis.
    std::vector<BlockId> backward_order() const;
    std::uint32_t rank(BlockId block) const { return rank_[block]; }
    bool reachable(BlockId block) const { return rank_[block] != unreached; }

    /// Whether an edge leads against the reverse postorder (a retreating edge). Every cycle has one.
    bool goes_back(BlockId from, BlockId to) const { return rank(from) >= rank(to); }
    /// Whether such an edge leads to the block. Unlike a loop, that cycle may have other entries too.
    bool heads_cycle(BlockId block) const {
        return std::ranges::any_of(predecessors(block), [&](BlockId from) { return goes_back(from, block); });
    }

private:
    static constexpr std::uint32_t unreached = UINT32_MAX;

    template <class Function>
    static std::vector<Edge> edges_of(const Function& function) {
        std::vector<Edge> edges;
        edges.reserve(2 * function.order.size());
        for (const BlockId block : function.order) {
            for_each_successor(function.blocks[block].terminator, [&](BlockId to) { edges.emplace_back(block, to); });
        }
        return edges;
    }

    BlockLists successors_, predecessors_;
    std::vector<BlockId> order_;
    IdVector<BlockId, std::uint32_t> rank_;
};

}  // namespace cminus
