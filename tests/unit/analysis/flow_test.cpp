#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <random>
#include <set>

#include "ir/analysis/call_graph.hpp"
#include "ir/analysis/frontiers.hpp"
#include "ir/analysis/live_sets.hpp"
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

Graph random_graph(std::size_t blocks, std::mt19937& random) {
    std::vector<std::pair<std::size_t, std::size_t>> edges(2 * blocks);
    for (auto& edge : edges) edge = {random() % blocks, 1 + random() % (blocks - 1)};
    return graph_of(blocks, edges);
}

std::set<BlockId> iterated_frontier_by_definition(const Graph& graph, const Dominators& dominators, BlockId start) {
    std::set<BlockId> frontier;
    for (std::vector<BlockId> pending{start}; !pending.empty();) {
        const BlockId block = pending.back();
        pending.pop_back();
        for (const BlockId join : graph.reverse_postorder()) {
            const auto is_dominated = [&](BlockId other) { return dominators.dominates(block, other); };
            const bool ends_here =
                std::ranges::any_of(graph.predecessors(join), is_dominated) && (join == block || !is_dominated(join));
            if (ends_here && frontier.insert(join).second) pending.push_back(join);
        }
    }
    return frontier;
}

TEST(Frontiers, AgreeWithTheirDefinitionOnRandomGraphs) {
    std::mt19937 random(2);
    for (int trial = 0; trial < 300; ++trial) {
        const Graph graph = random_graph(16, random);
        const Dominators dominators(graph);
        Frontiers frontiers(graph, dominators);
        for (const BlockId block : graph.reverse_postorder()) {
            ASSERT_THAT(frontiers.iterated({&block, 1}),
                        testing::UnorderedElementsAreArray(iterated_frontier_by_definition(graph, dominators, block)));
        }
    }
}

TEST(LiveSets, AgreeWithTheirDefinitionAcrossSeveralGroups) {
    constexpr std::size_t values = 200;
    std::mt19937 random(3);
    for (int trial = 0; trial < 50; ++trial) {
        const Graph graph = random_graph(12, random);
        const std::vector<BlockId>& blocks = graph.reverse_postorder();
        Occurrences occurrences(values);
        IdVector<BlockId, std::set<ValueId>> expected(graph.block_count());
        for (const ValueId value : IdRange<ValueId>{values}) {
            const BlockId user = blocks[random() % blocks.size()], definer = blocks[random() % blocks.size()];
            occurrences.use(value, user);
            occurrences.define(value, definer);
            for (std::vector<BlockId> pending{user}; !pending.empty();) {
                const BlockId block = pending.back();
                pending.pop_back();
                if (!expected[block].insert(value).second) continue;
                std::ranges::remove_copy(graph.predecessors(block), std::back_inserter(pending), definer);
            }
        }
        const LiveSets live(graph, std::move(occurrences));
        for (const BlockId block : blocks) ASSERT_THAT(live.live_in(block), testing::ElementsAreArray(expected[block]));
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
    EXPECT_FALSE(calls.reachable_from({even})[main]);
}

}  // namespace
}  // namespace cminus
