// Orders blocks so that few jumps run, by the greedy chaining of Pettis and Hansen.
//
// A conditional jump costs one step whether or not it is taken, so all that matters is to avoid the unconditional
// ones. A block that ends in a jump saves it if its target comes next. One that ends in a branch needs either target
// next, or pays for a jump on its rarer edge. The greatest savings are linked first.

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
float cost_of_jump(const Block& block) {
    const Terminator& end = block.terminator;
    if (end.otherwise) return std::min(end.target_frequency, end.otherwise_frequency);
    return jumps_by_returning(block) ? 0 : end.target_frequency;
}

std::vector<FallThrough> possible_fall_throughs(const Function& function, const Graph& graph) {
    std::vector<FallThrough> links;
    for (const BlockId from : graph.reverse_postorder()) {
        const Terminator& end = function[from].terminator;
        for (const BlockId to : graph.successors(from)) {
            // A block that only this one leads to is nobody else's loss, and a loop is best broken at a branch.
            const float preference = graph.predecessors(to).size() == 1 ? 1.001F : end.otherwise ? 0.999F : 1;
            if (to != function.entry()) links.push_back({from, to, cost_of_jump(function[from]) * preference});
        }
    }
    std::ranges::stable_sort(links, std::greater(), &FallThrough::saving);
    return links;
}

}  // namespace

Changed order_blocks(Function& function, Context& context) {
    const Graph graph(function);
    IdVector<BlockId, BlockId> next(function.blocks.size()), previous(function.blocks.size());
    DisjointSets<BlockId> chains(function.blocks.size());
    for (const auto& [from, to, saving] : possible_fall_throughs(function, graph)) {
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
