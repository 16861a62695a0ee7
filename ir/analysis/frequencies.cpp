#include "ir/analysis/frequencies.hpp"

#include <algorithm>

namespace cminus {

Frequencies::Frequencies(const Graph& graph, const Loops& loops,
                         const std::function<BranchFacts(BlockId)>& facts_of_branch)
    : graph_(graph),
      loops_(loops),
      chance_(graph.block_count(), 1),
      trips_(graph.block_count(), 1),
      runs_(graph.block_count()) {
    constexpr float most_trips = 32;
    for (const BlockId block : graph.reverse_postorder()) {
        if (graph.successors(block).size() == 2) chance_[block] = chance_of_taking(block, facts_of_branch(block));
    }
    for (const LoopId id : loops.ids()) {
        const Loop& loop = loops[id];
        if (loop.too_tall()) continue;  // It counts as one trip: the loops in it are as hot as can be told.
        share_out(loops.blocks(id));
        float comes_round = 0;
        for (const BlockId latch : loop.latches) comes_round += of_edge(latch, loop.header);
        trips_[loop.header] = 1 / std::max(1 - comes_round, 1 / most_trips);
    }
    share_out(graph.reverse_postorder());
}

float Frequencies::of_edge(BlockId from, BlockId to) const {
    return runs_[from] * (to == graph_.successors(from)[0] ? chance_[from] : 1 - chance_[from]);
}

/// The first rule that tells the two ways apart decides.
float Frequencies::chance_of_taking(BlockId block, const BranchFacts& facts) const {
    constexpr float nearly_always = 0.999F, stays_in_loop = 0.93F, reaches_loop = 0.8F, differs = 0.6F;
    const BlockId taken = graph_.successors(block)[0], otherwise = graph_.successors(block)[1];
    const auto favour = [](bool the_taken_way, float chance) { return the_taken_way ? chance : 1 - chance; };

    if (facts.expected) return favour(*facts.expected, nearly_always);
    if (leaves_loop(block, taken) != leaves_loop(block, otherwise))
        return favour(leaves_loop(block, otherwise), stays_in_loop);
    if (enters_loop(block, taken) != enters_loop(block, otherwise))
        return favour(enters_loop(block, taken), reaches_loop);
    const bool tests_equality = facts.relation == tac::Relation::eq || facts.relation == tac::Relation::ne;
    return tests_equality ? favour(facts.relation == tac::Relation::ne, differs) : 0.5F;
}

bool Frequencies::leaves_loop(BlockId from, BlockId to) const {
    return loops_.loop_of(from) && !loops_.contains(loops_.loop_of(from), to);
}

/// Directly, or through a preheader.
bool Frequencies::enters_loop(BlockId from, BlockId to) const {
    const bool only_leads_on = graph_.successors(to).size() == 1 && !loops_.is_header(to);
    return loops_.depth(only_leads_on ? graph_.successors(to)[0] : to) > loops_.depth(from);
}

/// As if the first of the blocks, which are in reverse postorder, were entered once.
void Frequencies::share_out(const std::vector<BlockId>& blocks) {
    constexpr float rarest = 1e-4F, commonest = 1e9F;
    for (const BlockId block : blocks) {
        const bool is_first = block == blocks.front();
        float entries = is_first ? 1 : 0;
        for (const BlockId from : graph_.predecessors(block)) {
            if (!is_first && graph_.rank(from) < graph_.rank(block)) entries += of_edge(from, block);
        }
        runs_[block] = std::clamp(entries * trips_[block], rarest, commonest);
    }
}

}  // namespace cminus
