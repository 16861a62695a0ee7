#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <random>

#include "ir/analysis/call_graph.hpp"
#include "ir/analysis/loops.hpp"

namespace cminus {
namespace {

Graph graph_of(std::size_t blocks, const std::vector<std::pair<std::size_t, std::size_t>>& pairs) {
    std::vector<Graph::Edge> edges;
    edges.reserve(pairs.size());
    for (const auto& [from, to] : pairs) edges.emplace_back(BlockId(from), BlockId(to));
    return {blocks, BlockId(0), edges};
}

TEST(Dominators, AgreeWithTheirDefinitionOnRandomGraphs) {
    constexpr std::size_t blocks = 12;
    std::mt19937 random(1);
    for (int trial = 0; trial < 300; ++trial) {
        std::vector<std::pair<std::size_t, std::size_t>> edges(22);
        for (auto& edge : edges) edge = {random() % blocks, 1 + random() % (blocks - 1)};
        const Graph graph = graph_of(blocks, edges);
        const Dominators dominators(graph);
        for (const BlockId above : graph.reverse_postorder()) {
            auto others = edges;
            std::erase_if(others, [&](const auto& edge) { return edge.first == above.index; });
            const Graph without = graph_of(blocks, others);
            for (const BlockId below : graph.reverse_postorder()) {
                ASSERT_EQ(dominators.dominates(above, below), above == below || !without.reachable(below));
            }
        }
    }
}

TEST(Loops, NestInnerFirst) {
    const Graph graph = graph_of(6, {{0, 1}, {1, 2}, {2, 3}, {3, 2}, {3, 4}, {4, 1}, {4, 5}});
    const Loops loops(graph, Dominators(graph));
    ASSERT_EQ(loops.size(), 2U);
    const LoopId inner(0), outer(1);
    EXPECT_THAT(loops.blocks(inner), testing::ElementsAre(BlockId(2), BlockId(3)));
    EXPECT_EQ(loops[inner].parent, outer);
    EXPECT_THAT(loops[outer].latches, testing::ElementsAre(BlockId(4)));
    EXPECT_TRUE(loops.contains(outer, BlockId(3)));
    EXPECT_FALSE(loops.contains(inner, BlockId(4)));
    EXPECT_EQ(loops.depth(BlockId(5)), 0);
}

TEST(Loops, ACycleWithTwoEntriesIsNone) {
    const Graph graph = graph_of(3, {{0, 1}, {0, 2}, {1, 2}, {2, 1}});
    EXPECT_EQ(Loops(graph, Dominators(graph)).size(), 0U);
}

TEST(CallGraph, FindsMutualRecursionAndPutsCalleesFirst) {
    const FunctionId main(0), even(1), odd(2), leaf(3);
    IdVector<FunctionId, std::vector<FunctionId>> callees(4);
    callees[main] = {even, leaf};
    callees[even] = {odd};
    callees[odd] = {even, leaf};
    const CallGraph calls(callees);
    EXPECT_TRUE(calls.recursive(even) && calls.in_one_cycle(even, odd));
    EXPECT_FALSE(calls.recursive(main) || calls.recursive(leaf));
    EXPECT_EQ(calls.bottom_up().front(), leaf);
    EXPECT_EQ(calls.bottom_up().back(), main);
    EXPECT_FALSE(calls.reachable_from(even)[main]);
}

}  // namespace
}  // namespace cminus
