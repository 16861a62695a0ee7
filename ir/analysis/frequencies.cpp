#include "ir/analysis/frequencies.hpp"

#include <algorithm>

namespace cminus {
namespace {

/// A way that was never taken in the profile may be in another run, so its chance is small and not 0.
float chance_by_counts(tac::BranchCounts counts) {
    constexpr double unseen = 1.0 / 64, least = 1e-6;
    const double taken = std::max(static_cast<double>(counts.if_true), unseen);
    const double otherwise = std::max(static_cast<double>(counts.if_false), unseen);
    return static_cast<float>(std::clamp(taken / (taken + otherwise), least, 1 - least));
}

}  // namespace

Frequencies::Frequencies(const Graph& graph, const Loops& loops,
                         const std::function<BranchFacts(BlockId)>& facts_of_branch)
    : graph_(graph),
      loops_(loops),
      chance_(graph.block_count(), 1),
      trips_(graph.block_count(), 1),
      runs_(graph.block_count()) {
    for (const BlockId block : graph.reverse_postorder()) {
        if (graph.successors(block).size() != 2) continue;
        const BranchFacts facts = facts_of_branch(block);
        chance_[block] = chance_of_taking(block, facts);
        has_counts_ |= facts.counts.any();
    }
    for (const LoopId id : loops.ids()) {
        const Loop& loop = loops[id];
        if (loop.too_tall()) continue;  // It counts as one trip: the loops in it are as hot as can be told.
        share_out(loops.blocks(id));
        trips_[loop.header] = trips_of(id);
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

    if (facts.counts.any()) return chance_by_counts(facts.counts);
    if (facts.expected) return favour(*facts.expected, nearly_always);
    if (leaves_loop(block, taken) != leaves_loop(block, otherwise))
        return favour(leaves_loop(block, otherwise), stays_in_loop);
    if (enters_loop(block, taken) != enters_loop(block, otherwise))
        return favour(enters_loop(block, taken), reaches_loop);
    const bool tests_equality = facts.relation == tac::Relation::eq || facts.relation == tac::Relation::ne;
    return tests_equality ? favour(facts.relation == tac::Relation::ne, differs) : 0.5F;
}

/// Once one trip has been shared out among the loop's blocks.
float Frequencies::trips_of(LoopId loop) const {
    constexpr float most_guessed = 32, most_counted = 1e6F;
    if (!has_counts_) {
        float comes_round = 0;
        for (const BlockId latch : loops_[loop].latches) comes_round += of_edge(latch, loops_[loop].header);
        return 1 / std::max(1 - comes_round, 1 / most_guessed);
    }
    // A long loop comes round with a chance too near 1 for a float, so its ways out are added up instead.
    float leaves = 0;
    for (const BlockId from : loops_.blocks(loop)) {
        for (const BlockId to : graph_.successors(from)) leaves += loops_.contains(loop, to) ? 0 : of_edge(from, to);
    }
    return 1 / std::max(leaves, 1 / most_counted);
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
    const float rarest = has_counts_ ? 1e-9F : 1e-4F, commonest = has_counts_ ? 1e12F : 1e9F;
    for (const BlockId block : blocks) {
        const bool is_first = block == blocks.front();
        float entries = is_first ? 1 : 0;
        for (const BlockId from : graph_.predecessors(block)) {
            if (!is_first && !graph_.goes_back(from, block)) entries += of_edge(from, block);
        }
        runs_[block] = std::clamp(entries * trips_[block], rarest, commonest);
    }
}

}  // namespace cminus
