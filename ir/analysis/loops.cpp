#include "ir/analysis/loops.hpp"

#include <algorithm>
#include <ranges>

namespace cminus {
namespace {

/// For each block, the header of the innermost loop that it lies in, not counting a loop that it heads itself.
IdVector<BlockId, BlockId> enclosing_headers(const Graph& graph, const Dominators& dominators) {
    IdVector<BlockId, BlockId> enclosing(graph.block_count()), outermost(graph.block_count());
    const auto representative = [&](BlockId block) {
        BlockId root = block;
        while (outermost[root]) root = outermost[root];
        while (block != root) block = std::exchange(outermost[block], root);
        return root;
    };
    std::vector<BlockId> pending;
    const std::vector<BlockId>& order = graph.reverse_postorder();
    for (const BlockId header : std::views::reverse(order)) {
        for (const BlockId from : graph.predecessors(header)) {
            if (dominators.dominates(header, from)) pending.push_back(from);
        }
        while (!pending.empty()) {
            const BlockId block = representative(pending.back());
            pending.pop_back();
            if (block == header) continue;
            enclosing[block] = outermost[block] = header;
            for (const BlockId from : graph.predecessors(block)) pending.push_back(from);
        }
    }
    return enclosing;
}

}  // namespace

Loops::Loops(const Graph& graph, const Dominators& dominators) : loop_of_(graph.block_count()) {
    const IdVector<BlockId, BlockId> enclosing = enclosing_headers(graph, dominators);
    std::vector<Graph::Edge> nesting;
    for (const BlockId block : graph.reverse_postorder()) {
        const auto is_latch = [&](BlockId from) { return dominators.dominates(block, from); };
        if (block != graph.entry() && std::ranges::any_of(graph.predecessors(block), is_latch)) {
            nesting.emplace_back(enclosing[block] ? enclosing[block] : graph.entry(), block);
        }
    }

    // Number the loops in a postorder of their nesting, with the entry as its root.
    const BlockLists inner_headers(graph.block_count(), nesting);
    struct Visit {
        BlockId header;
        LoopId first_inside;
        std::size_t next = 0;
    };
    std::vector<Visit> path{{graph.entry(), LoopId(0)}};
    while (true) {
        Visit& visit = path.back();
        if (visit.next < inner_headers[visit.header].size()) {
            path.push_back({inner_headers[visit.header][visit.next++], LoopId(loops_.size())});
            continue;
        }
        if (path.size() == 1) break;
        loop_of_[visit.header] = loops_.add(
            {.header = visit.header, .depth = static_cast<int>(path.size()) - 1, .innermost = visit.next == 0});
        first_inside_.add(visit.first_inside);
        path.pop_back();
    }

    for (const BlockId block : graph.reverse_postorder()) {
        const LoopId around = enclosing[block] ? loop_of_[enclosing[block]] : LoopId{};
        (loop_of_[block] ? loops_[loop_of_[block]].parent : loop_of_[block]) = around;
        for (LoopId loop = loop_of_[block]; loop; loop = loops_[loop].parent) loops_[loop].blocks.push_back(block);
    }
    for (Loop& loop : loops_) {
        for (const BlockId from : graph.predecessors(loop.header)) {
            if (dominators.dominates(loop.header, from)) loop.latches.push_back(from);
        }
    }
}

}  // namespace cminus
