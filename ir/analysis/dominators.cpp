#include "ir/analysis/dominators.hpp"

#include <ranges>

namespace cminus {
namespace {

/// The blocks are numbered in the order of a depth-first search. A block's semidominator is the earliest block with a
/// path to it that passes only through later blocks. The immediate dominator is that one, or that of a block between.
class LengauerTarjan {
public:
    explicit LengauerTarjan(const Graph& graph) : graph_(graph), number_(graph.block_count(), none) {
        search_depth_first();
        for (auto node = static_cast<Number>(nodes_.size() - 1); node > 0; --node) {
            find_semidominator(node);
            nodes_[node].ancestor = nodes_[node].parent;
            settle_waiting_nodes(nodes_[node].parent);
        }
    }

    IdVector<BlockId, BlockId> immediate_dominators() {
        IdVector<BlockId, BlockId> dominators(graph_.block_count());
        for (Node& node : std::span(nodes_).subspan(1)) {
            if (node.dominator != node.semidominator) node.dominator = nodes_[node.dominator].dominator;
            dominators[node.block] = nodes_[node.dominator].block;
        }
        return dominators;
    }

private:
    using Number = std::uint32_t;
    static constexpr Number none = UINT32_MAX;

    struct Node {
        BlockId block;
        Number parent;  ///< In the search.
        Number semidominator;
        Number best;              ///< The node with the earliest semidominator from here up to `ancestor`.
        Number ancestor = none;   ///< In the forest of finished nodes. It moves up as paths are compressed.
        Number dominator = none;  ///< The semidominator, or else a node that has the same immediate dominator.
        Number first_waiting = none, next_waiting = none;  ///< A list of the nodes that have one semidominator.
    };

    void search_depth_first() {
        nodes_.reserve(graph_.reverse_postorder().size());
        std::vector<std::pair<BlockId, Number>> pending{{graph_.entry(), none}};
        while (!pending.empty()) {
            const auto [block, parent] = pending.back();
            pending.pop_back();
            if (number_[block] != none) continue;
            const auto node = static_cast<Number>(nodes_.size());
            number_[block] = node;
            nodes_.push_back({block, parent, node, node});
            for (const BlockId next : graph_.successors(block)) pending.emplace_back(next, node);
        }
    }

    void find_semidominator(Number node) {
        Number& earliest = nodes_[node].semidominator;
        for (const BlockId from : graph_.predecessors(nodes_[node].block)) {
            earliest = std::min(earliest, nodes_[best_above(number_[from])].semidominator);
        }
        nodes_[node].next_waiting = std::exchange(nodes_[earliest].first_waiting, node);
    }

    void settle_waiting_nodes(Number semidominator) {
        for (Number node = nodes_[semidominator].first_waiting; node != none; node = nodes_[node].next_waiting) {
            const Number best = best_above(node);
            nodes_[node].dominator = nodes_[best].semidominator < semidominator ? best : semidominator;
        }
        nodes_[semidominator].first_waiting = none;
    }

    /// The node with the earliest semidominator on the way up the forest, whose root does not count.
    Number best_above(Number start) {
        const auto is_root = [&](Number node) { return nodes_[node].ancestor == none; };
        path_.clear();
        for (Number node = start; !is_root(node) && !is_root(nodes_[node].ancestor); node = nodes_[node].ancestor) {
            path_.push_back(node);
        }
        for (const Number number : std::views::reverse(path_)) {
            Node& node = nodes_[number];
            const Node& above = nodes_[node.ancestor];
            if (nodes_[above.best].semidominator < nodes_[node.best].semidominator) node.best = above.best;
            node.ancestor = above.ancestor;
        }
        return nodes_[start].best;
    }

    const Graph& graph_;
    IdVector<BlockId, Number> number_;
    std::vector<Node> nodes_;
    std::vector<Number> path_;
};

}  // namespace

Dominators::Dominators(const Graph& graph)
    : parent_(LengauerTarjan(graph).immediate_dominators()),
      first_(graph.block_count()),
      size_(graph.block_count(), 1) {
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

}  // namespace cminus
