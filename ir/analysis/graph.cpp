#include "ir/analysis/graph.hpp"

#include <algorithm>
#include <ranges>

namespace cminus {

BlockLists::BlockLists(std::size_t block_count, const std::vector<std::pair<BlockId, BlockId>>& pairs)
    : starts_(block_count + 2), items_(pairs.size()) {
    // A counting sort. The counts sit two places up, so that filling moves each start into its final place.
    for (const auto& pair : pairs) ++starts_[pair.first.index + 2];
    for (std::size_t i = 2; i < starts_.size(); ++i) starts_[i] += starts_[i - 1];
    for (const auto& [owner, item] : pairs) items_[starts_[owner.index + 1]++] = item;
}

Graph::Graph(std::size_t block_count, BlockId entry, std::vector<Edge> edges)
    : successors_(block_count, edges), rank_(block_count, unreached) {
    // Successors are entered last to first, which puts a branch's first target first in the final order.
    std::vector<std::pair<BlockId, std::size_t>> path;
    path.reserve(block_count);
    order_.reserve(block_count);
    path.emplace_back(entry, successors(entry).size());
    rank_[entry] = 0;
    while (!path.empty()) {
        auto& [block, left] = path.back();
        if (left == 0) {
            order_.push_back(block);
            path.pop_back();
            continue;
        }
        --left;
        const BlockId next = successors(block)[left];
        if (!reachable(next)) {
            rank_[next] = 0;
            path.emplace_back(next, successors(next).size());
        }
    }
    std::ranges::reverse(order_);
    for (std::uint32_t i = 0; i < order_.size(); ++i) rank_[order_[i]] = i;

    std::erase_if(edges, [&](const Edge& edge) { return !reachable(edge.first); });
    for (Edge& edge : edges) std::swap(edge.first, edge.second);
    predecessors_ = BlockLists(block_count, edges);
}

std::vector<BlockId> Graph::backward_order() const {
    std::vector<BlockId> postorder;
    postorder.reserve(order_.size());
    IdVector<BlockId, bool> seen(block_count());
    std::vector<std::pair<BlockId, std::size_t>> path;
    const auto enter = [&](BlockId block) {
        if (!seen[block]) path.emplace_back(block, 0);
        seen[block] = true;
    };
    const auto search_from = [&](BlockId root) {
        for (enter(root); !path.empty();) {
            auto& [block, done] = path.back();
            if (done < predecessors(block).size()) {
                enter(predecessors(block)[done++]);
            } else {
                postorder.push_back(block);
                path.pop_back();
            }
        }
    };
    for (const BlockId block : order_) {
        if (successors(block).empty()) search_from(block);
    }
    for (const BlockId block : std::views::reverse(order_)) search_from(block);  // Endless loops lead to no exit.
    std::ranges::reverse(postorder);
    return postorder;
}

}  // namespace cminus
