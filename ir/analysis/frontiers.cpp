#include "ir/analysis/frontiers.hpp"

#include <algorithm>

namespace cminus {

Frontiers::Frontiers(const Graph& graph, const Dominators& dominators)
    : dominators_(dominators), depth_(graph.block_count()), is_found_(graph.block_count()) {
    for (const BlockId block : dominators.preorder()) {
        if (block != graph.entry()) depth_[block] = depth_[dominators.parent(block)] + 1;
        first_edge_.push_back(targets_.size());
        for (const BlockId target : graph.successors(block)) {
            if (dominators.parent(target) != block) targets_.push_back(target);
        }
    }
    first_edge_.push_back(targets_.size());
    shallowest_.assign(2 * targets_.size(), taken);
    for (std::size_t edge = 0; edge < targets_.size(); ++edge) set_depth(edge, depth_[targets_[edge]]);
}

std::vector<BlockId> Frontiers::iterated(std::span<const BlockId> blocks, std::size_t most) {
    most_ = most;
    for (const BlockId block : blocks) take_edges_out_of(block);
    // NOLINTNEXTLINE(modernize-loop-convert): the list grows as we go.
    for (std::size_t next = 0; next < found_.size(); ++next) take_edges_out_of(found_[next]);
    return finish_query();
}

std::vector<BlockId> Frontiers::of(BlockId block) {
    most_ = SIZE_MAX;
    take_edges_out_of(block);
    return finish_query();
}

/// Gives what was found, and puts everything back for the next query.
std::vector<BlockId> Frontiers::finish_query() {
    for (const std::size_t edge : taken_edges_) set_depth(edge, depth_[targets_[edge]]);
    for (const BlockId join : found_) is_found_[join] = false;
    taken_edges_.clear();
    return std::exchange(found_, {});
}

/// Climbs the tournament from both ends of the subtree's edges, and searches the few nodes that just cover them.
void Frontiers::take_edges_out_of(BlockId block) {
    std::size_t left = targets_.size() + first_edge_[dominators_.place(block)];
    std::size_t right = targets_.size() + first_edge_[dominators_.end_of_subtree(block)];
    for (; left < right; left /= 2, right /= 2) {
        if (left % 2 == 1) take_edges_under(left++, depth_[block]);
        if (right % 2 == 1) take_edges_under(--right, depth_[block]);
    }
}

void Frontiers::take_edges_under(std::size_t node, Depth deepest) {
    if (shallowest_[node] > deepest || found_.size() > most_) return;
    if (node < targets_.size()) {
        take_edges_under(2 * node, deepest);
        take_edges_under(2 * node + 1, deepest);
    } else {
        take_edge(node - targets_.size());
    }
}

void Frontiers::take_edge(std::size_t edge) {
    taken_edges_.push_back(edge);
    set_depth(edge, taken);
    const BlockId join = targets_[edge];
    if (!is_found_[join]) found_.push_back(join);
    is_found_[join] = true;
}

void Frontiers::set_depth(std::size_t edge, Depth depth) {
    std::size_t node = targets_.size() + edge;
    shallowest_[node] = depth;
    for (node /= 2; node > 0; node /= 2) {
        const Depth lesser = std::min(shallowest_[2 * node], shallowest_[2 * node + 1]);
        if (shallowest_[node] == lesser) break;
        shallowest_[node] = lesser;
    }
}

}  // namespace cminus
