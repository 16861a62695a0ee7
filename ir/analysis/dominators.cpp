#include "ir/analysis/dominators.hpp"

#include <ranges>

namespace cminus {
namespace {

IdVector<BlockId, BlockId> immediate_dominators(const Graph& graph) {
    IdVector<BlockId, BlockId> parent(graph.block_count());
    // Whatever one meeting has climbed over lies under its result, so later predecessors of the block stop there. That
    // keeps the join of a long `else if` chain linear.
    IdVector<BlockId, std::size_t> climbed(graph.block_count());
    std::size_t meeting = 0;
    const auto meet = [&](BlockId common, BlockId other) {
        while (other != common && climbed[other] != meeting) {
            BlockId& deeper = graph.rank(common) > graph.rank(other) ? common : other;
            climbed[deeper] = meeting;
            deeper = parent[deeper];
        }
        return common;
    };
    for (bool changed = true; changed;) {
        changed = false;
        for (const BlockId block : std::span(graph.reverse_postorder()).subspan(1)) {
            BlockId common;
            ++meeting;
            for (const BlockId from : graph.predecessors(block)) {
                if (parent[from] || from == graph.entry()) common = common ? meet(common, from) : from;
            }
            changed |= std::exchange(parent[block], common) != common;
        }
    }
    return parent;
}

}  // namespace

Dominators::Dominators(const Graph& graph)
    : parent_(immediate_dominators(graph)), first_(graph.block_count()), size_(graph.block_count(), 1) {
    const std::vector<BlockId>& order = graph.reverse_postorder();
    std::vector<Graph::Edge> tree;
    tree.reserve(order.size());
    for (const BlockId block : std::span(order).subspan(1)) tree.emplace_back(parent_[block], block);
    children_ = BlockLists(graph.block_count(), tree);
    for (const auto& edge : std::views::reverse(tree)) size_[edge.first] += size_[edge.second];

    preorder_.resize(order.size());
    for (const BlockId block : order) {
        preorder_[first_[block]] = block;
        std::uint32_t next = first_[block] + 1;
        for (const BlockId child : children(block)) {
            first_[child] = next;
            next += size_[child];
        }
    }
}

BlockId Dominators::only_way_in(const Graph& graph, BlockId block) const {
    for (const BlockId from : graph.predecessors(block)) {
        if (from != parent_[block] && !dominates(block, from)) return {};
    }
    return parent_[block];
}

BlockLists Dominators::frontiers(const Graph& graph) const {
    std::vector<Graph::Edge> pairs;
    IdVector<BlockId, BlockId> last_join(graph.block_count());
    for (const BlockId join : graph.reverse_postorder()) {
        for (BlockId runner : graph.predecessors(join)) {
            for (; runner != parent_[join] && last_join[runner] != join; runner = parent_[runner]) {
                last_join[runner] = join;
                pairs.emplace_back(runner, join);
            }
        }
    }
    return {graph.block_count(), pairs};
}

}  // namespace cminus
