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
        loop_of_[visit.header] = loops_.add({.header = visit.header, .depth = static_cast<int>(path.size()) - 1});
        first_inside_.add(visit.first_inside);
        path.pop_back();
    }

    own_blocks_.resize(loops_.size());
    for (const BlockId block : graph.reverse_postorder()) {
        const LoopId around = enclosing[block] ? loop_of_[enclosing[block]] : LoopId{};
        if (const LoopId headed = loop_of_[block]) {
            loops_[headed].parent = around;
        } else {
            loop_of_[block] = around;
        }
        if (loop_of_[block]) own_blocks_[loop_of_[block]].push_back({graph.rank(block), block});
    }
    for (Loop& loop : loops_) {
        if (loop.parent) loops_[loop.parent].height = std::max(loops_[loop.parent].height, loop.height + 1);
        for (const BlockId from : graph.predecessors(loop.header)) {
            if (dominators.dominates(loop.header, from)) loop.latches.push_back(from);
        }
    }
}

std::vector<BlockId> Loops::blocks(LoopId loop) const {
    std::vector<RankedBlock> ranked;
    for (LoopId inner = first_inside_[loop]; inner <= loop; ++inner.index) {
        ranked.insert(ranked.end(), own_blocks_[inner].begin(), own_blocks_[inner].end());
    }
    std::ranges::sort(ranked, {}, &RankedBlock::rank);
    std::vector<BlockId> blocks(ranked.size());
    std::ranges::transform(ranked, blocks.begin(), &RankedBlock::block);
    return blocks;
}

}  // namespace cminus
