// Decides a branch whose outcome follows from a dominating branch on the same two operands (correlated branch
// elimination).
//
//     entry: branch lt a, b -> inner, end    =>    entry: branch lt a, b -> inner, end
//     inner: branch ge b, a -> yes, end            inner: jump yes
//
// What follows from the operands' sizes is left to `fold-ranges`.
#include <map>

#include "ir/analysis/dominators.hpp"
#include "ir/analysis/orderings.hpp"
#include "passes/edit/edit.hpp"
#include "passes/pass.hpp"

namespace cminus::ssa {

Changed fold_implied_branches(Function& function, Context& context) {
    const Graph graph(function);
    const Dominators dominators(graph);
    std::map<Orderings::Pair, Orderings> known;
    IdVector<BlockId, std::pair<Orderings*, Orderings>> to_restore(function.blocks.size());
    std::vector<std::pair<BlockId, bool>> decided;

    const auto enter = [&](BlockId block) {
        const BlockId from = dominators.only_way_in(graph, block);
        if (const auto* branch = from ? get_if<Branch>(&function[from].terminator) : nullptr) {
            Orderings& possible = known[Orderings::pair_of(*branch)];
            to_restore[block] = {&possible, possible};
            possible = possible.given(*branch, branch->if_true == block);
        }
        if (const auto* branch = get_if<Branch>(&function[block].terminator)) {
            if (const std::optional<bool> outcome = known[Orderings::pair_of(*branch)].decide(*branch)) {
                context.remarks.done(branch->position, "an earlier test has settled this condition");
                decided.emplace_back(block, *outcome);
            }
        }
    };
    dominators.walk(enter, [&](BlockId block) {
        if (const auto& [place, before] = to_restore[block]; place) *place = before;
    });

    for (const auto& [block, outcome] : decided) decide_branch(function, block, outcome);
    if (!decided.empty()) prune_blocks(function);
    return changed_if(!decided.empty());
}

}  // namespace cminus::ssa
