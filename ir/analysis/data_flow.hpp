// The iterative algorithm for data-flow problems, over the graph of any IR. A problem is a type with these members:
//
//     using Fact = ...;                                 an element of the lattice
//     Direction direction;
//     std::optional<Fact> initial(BlockId);             what holds before anything has flowed in, if known
//     Fact transfer(BlockId, Fact);                     from one end of a block to the other
//     Fact across(BlockId from, BlockId to, Fact);      along an edge, in the direction of the flow
//     bool meet(Fact& into, const Fact& other);         true if that changed `into`
//     void end_round();                                 only if it wants to watch
//
// It goes through the blocks in rounds, as one does by hand, but skips a block if nothing new has flowed into it.
//
// The analyses of SSA form do not need it, since facts there belong to values and not to places. Nor does `LiveSets`,
// whose facts are too large to keep whole.
#pragma once

#include <optional>
#include <set>
#include <utility>
#include <vector>

#include "ir/analysis/graph.hpp"

namespace cminus {

enum class Direction : bool { forward, backward };

/// Gives the fact that flows into each block: at its start in a forward problem, and at its end in a backward one.
template <class Problem>
auto solve(const Graph& graph, Problem&& problem) {
    using Fact = typename std::remove_cvref_t<Problem>::Fact;
    const bool forward = problem.direction == Direction::forward;

    // In this order, a block mostly has its turn after all those that flow into it.
    const std::vector<BlockId> order = forward ? graph.reverse_postorder() : graph.backward_order();
    IdVector<BlockId, std::size_t> turn_of(graph.block_count());
    IdVector<BlockId, std::optional<Fact>> flows_in(graph.block_count());
    std::set<std::size_t> work_list;
    for (std::size_t turn = 0; turn < order.size(); ++turn) {
        turn_of[order[turn]] = turn;
        flows_in[order[turn]] = problem.initial(order[turn]);
        if (flows_in[order[turn]]) work_list.insert(work_list.end(), turn);
    }

    const auto pass_on_facts_of = [&](BlockId block) {
        const Fact flows_out = problem.transfer(block, *flows_in[block]);
        for (const BlockId next : forward ? graph.successors(block) : graph.predecessors(block)) {
            const Fact arriving = problem.across(block, next, flows_out);
            const bool is_first = !flows_in[next];
            if (is_first) flows_in[next] = arriving;
            const bool changed = is_first || problem.meet(*flows_in[next], arriving);
            if (changed) work_list.insert(turn_of[next]);
        }
    };

    while (!work_list.empty()) {
        for (auto next = work_list.begin(); next != work_list.end();) {
            const std::size_t turn = *next;
            work_list.erase(next);
            pass_on_facts_of(order[turn]);
            next = work_list.upper_bound(turn);
        }
        if constexpr (requires { problem.end_round(); }) problem.end_round();
    }
    return flows_in;
}

}  // namespace cminus
