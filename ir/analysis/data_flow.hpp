// The work-list algorithm for data-flow problems, over the graph of any IR. A problem is a type with these members:
//
//     using Fact = ...;                              an element of the lattice
//     static constexpr Direction direction;
//     std::optional<Fact> initial(BlockId);          what holds before anything has flowed in; nothing for "not yet
//     known" Fact transfer(BlockId, Fact);                  from one end of a block to the other Fact across(BlockId
//     from, BlockId to, Fact);   along an edge, in the direction of the flow bool meet(Fact& into, const Fact& other);
//     true if that changed `into`
//
// The analyses of SSA form do not need it, since facts there belong to values and not to places. Nor does `LiveSets`,
// whose facts are too large to keep whole.
#pragma once

#include <optional>
#include <queue>
#include <vector>

#include "ir/analysis/graph.hpp"

namespace cminus {

enum class Direction : bool { forward, backward };

/// Gives the fact that flows into each block: at its start in a forward problem, and at its end in a backward one.
template <class Problem>
IdVector<BlockId, std::optional<typename Problem::Fact>> solve(const Graph& graph, Problem&& problem) {
    using Fact = typename Problem::Fact;
    constexpr bool forward = Problem::direction == Direction::forward;

    // In this order, a block mostly has its turn after all those that flow into it.
    const std::vector<BlockId> order = forward ? graph.reverse_postorder() : graph.backward_order();
    IdVector<BlockId, std::size_t> turn_of(graph.block_count());
    for (std::size_t turn = 0; turn < order.size(); ++turn) turn_of[order[turn]] = turn;

    std::priority_queue<std::size_t, std::vector<std::size_t>, std::greater<>> work_list;
    IdVector<BlockId, bool> is_listed(graph.block_count());
    const auto add_to_work_list = [&](BlockId block) {
        if (!is_listed[block]) work_list.push(turn_of[block]);
        is_listed[block] = true;
    };

    IdVector<BlockId, std::optional<Fact>> flows_in(graph.block_count());
    for (const BlockId block : order) {
        flows_in[block] = problem.initial(block);
        if (flows_in[block]) add_to_work_list(block);
    }

    while (!work_list.empty()) {
        const BlockId block = order[work_list.top()];
        work_list.pop();
        is_listed[block] = false;
        const Fact flows_out = problem.transfer(block, *flows_in[block]);
        for (const BlockId next : forward ? graph.successors(block) : graph.predecessors(block)) {
            const Fact arriving = problem.across(block, next, flows_out);
            const bool is_first = !flows_in[next];
            if (is_first) flows_in[next] = arriving;
            const bool changed = is_first || problem.meet(*flows_in[next], arriving);
            if (changed) add_to_work_list(next);
        }
    }
    return flows_in;
}

}  // namespace cminus
