// Orders blocks so that few jumps run, by the greedy chaining of Pettis and Hansen.
//
//     test: JEQ r0, rare else usual          test:  JEQ r0, rare else usual
//     rare: ...; jump done           =>      usual: ...; jump done      (which now falls through)
//     usual: ...; jump done                  done:  ...
//     done: ...                              rare:  ...; jump done
//
// A conditional jump costs one step whether or not it is taken, so all that matters is to avoid the unconditional ones.
// A block that ends in a jump saves it if its target comes next. One that ends in a branch needs either target next, or
// pays for a jump on its rarer edge. The greatest savings are linked first.
#include <algorithm>

#include "ir/analysis/graph.hpp"
#include "ir/mir/calls.hpp"
#include "passes/pass.hpp"
#include "support/disjoint_sets.hpp"

namespace cminus::mir {
namespace {

struct FallThrough {
    BlockId from, to;
    float saving;
};

/// What a block pays if none of its successors comes next.
float cost_of_jump(const Target& target, const Framed::Block& block) {
    if (const Branch* branch = as<Branch>(block.terminator))
        return std::min(branch->taken.frequency, branch->otherwise.frequency);
    const Jump* jump = as<Jump>(block.terminator);
    return jump && !jumps_by_returning(target, block) ? jump->edge.frequency : 0;
}

/// A block that only this one leads to is nobody else's loss, and a loop is best broken at a branch.
float tie_breaker(const Graph& graph, BlockId from, BlockId to) {
    if (graph.predecessors(to).size() == 1) return 1.001F;
    return graph.successors(from).size() == 2 ? 0.999F : 1;
}

/// On a real machine a branch is a little quicker if it is not taken.
float preference(const Target& target, const Framed::Block& from, BlockId to) {
    const Branch* branch = as<Branch>(from.terminator);
    if (!target.isa || !branch) return 1;
    const bool is_busier =
        frequency_to(from.terminator, to) > std::min(branch->taken.frequency, branch->otherwise.frequency);
    return is_busier ? 1.01F : 1;
}

std::vector<FallThrough> possible_fall_throughs(const Target& target, const Framed::Function& function,
                                                const Graph& graph) {
    std::vector<FallThrough> links;
    for (const BlockId from : graph.reverse_postorder()) {
        for (const BlockId to : graph.successors(from)) {
            const float weight = tie_breaker(graph, from, to) * preference(target, function[from], to);
            if (to != function.entry()) links.push_back({from, to, cost_of_jump(target, function[from]) * weight});
        }
    }
    std::ranges::stable_sort(links, std::greater(), &FallThrough::saving);
    return links;
}

}  // namespace

Changed order_blocks(Framed::Function& function, Context& context) {
    const Graph graph(function);
    IdVector<BlockId, BlockId> next(function.blocks.size()), previous(function.blocks.size());
    DisjointSets<BlockId> chains(function.blocks.size());
    for (const auto& [from, to, saving] : possible_fall_throughs(context.target, function, graph)) {
        if (next[from] || previous[to] || chains.find(from) == chains.find(to)) continue;
        next[from] = to;
        previous[to] = from;
        chains.merge(from, to);
    }

    std::vector<BlockId> order;
    for (const BlockId head : graph.reverse_postorder()) {
        if (previous[head]) continue;
        for (BlockId block = head; block; block = next[block]) order.push_back(block);
    }
    if (order == function.order) return Changed::no;
    context.remarks.done(function.position, "the blocks of '", function.name, "' have a new order");
    function.order = std::move(order);
    return Changed::yes;
}

}  // namespace cminus::mir
