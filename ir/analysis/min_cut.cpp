#include "ir/analysis/min_cut.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace cminus {

std::int64_t MinCut::capacity(float cost) {
    constexpr float resolution = 256;
    return static_cast<std::int64_t>(std::ceil(std::min(cost, uncuttable) * resolution));
}

void MinCut::connect(Node from, Node to, float cost, float cost_backward) {
    const auto add = [&](Node tail, Node head, float room) {
        const std::uint32_t next = std::exchange(nodes_[tail].first_edge, static_cast<std::uint32_t>(edges_.size()));
        edges_.push_back({static_cast<std::uint32_t>(head), next, capacity(room)});
    };
    add(from, to, cost);
    add(to, from, cost_backward);
}

void MinCut::solve() {
    for (Node node = 0; node < nodes_.size(); ++node) {
        while (nodes_[node].supply > 0 && !nodes_[node].cut_off) augment(node);
    }
}

/// Searching from one source node at a time keeps the work local. What a failed search saw can never reach the sink
/// again, so it is never searched again.
void MinCut::augment(Node start) {
    queue_ = {start};
    nodes_[start].search = ++searches_;
    for (std::size_t i = 0; i < queue_.size(); ++i) {
        const Node end = queue_[i];
        if (nodes_[end].drain > 0) {
            const auto along_path = [&](auto&& step) {
                for (Node node = end; node != start; node = edges_[nodes_[node].reached_by ^ 1].to) {
                    step(edges_[nodes_[node].reached_by], edges_[nodes_[node].reached_by ^ 1]);
                }
            };
            std::int64_t flow = std::min(nodes_[start].supply, nodes_[end].drain);
            along_path([&](const Edge& edge, const Edge&) { flow = std::min(flow, edge.room); });
            along_path([&](Edge& edge, Edge& reverse) {
                edge.room -= flow;
                reverse.room += flow;
            });
            nodes_[start].supply -= flow;
            nodes_[end].drain -= flow;
            return;
        }
        for (std::uint32_t edge = nodes_[end].first_edge; edge != no_edge; edge = edges_[edge].next) {
            State& next = nodes_[edges_[edge].to];
            if (edges_[edge].room == 0 || next.cut_off || next.search == searches_) continue;
            next.search = searches_;
            next.reached_by = edge;
            queue_.push_back(edges_[edge].to);
        }
    }
    for (const Node node : queue_) nodes_[node].cut_off = true;
}

}  // namespace cminus
