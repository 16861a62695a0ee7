// A minimum cut, by the augmenting paths of Edmonds and Karp. It answers "where is the cheapest place to do this, so
// that every path from here to there does it?" with edges that weigh as much as they are run.
#pragma once

#include <cstdint>
#include <vector>

namespace cminus {

class MinCut {
public:
    using Node = std::size_t;
    static constexpr float uncuttable = 1e15F;

    explicit MinCut(std::size_t node_count) : nodes_(node_count) {}

    /// Each cost is paid if the edge leads from the source's side to the sink's.
    void connect(Node from, Node to, float cost, float cost_backward = 0);
    void from_source(Node node, float cost) { nodes_[node].supply += capacity(cost); }
    void to_sink(Node node, float cost) { nodes_[node].drain += capacity(cost); }

    /// Of equally cheap cuts it finds the one nearest to the source.
    void solve();
    bool on_source_side(Node node) const { return nodes_[node].cut_off; }

private:
    static constexpr std::uint32_t no_edge = UINT32_MAX;
    static std::int64_t capacity(float cost);
    void augment(Node start);

    struct State {
        std::int64_t supply = 0, drain = 0;
        std::uint32_t first_edge = no_edge, reached_by = no_edge;
        std::uint32_t search = 0;  ///< The last one that came here.
        bool cut_off = false;      ///< Reached from the source, and with no way to the sink.
    };
    /// Edges come in pairs: the reverse of `i` is `i ^ 1`.
    struct Edge {
        std::uint32_t to, next;
        std::int64_t room;
    };
    std::vector<State> nodes_;
    std::vector<Edge> edges_;
    std::vector<Node> queue_;
    std::uint32_t searches_ = 0;
};

}  // namespace cminus
