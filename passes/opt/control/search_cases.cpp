// Replaces a long chain of tests of one value against constants by a binary search.
//
//     a: branch eq x, 1 -> one, b              a:    branch lt x, 5 -> low, high
//     b: branch eq x, 2 -> two, c        =>    low:  the tests for 1 to 4, then `other`
//        ...                                   high: the tests for 5 to 8, then `other`
//     h: branch eq x, 8 -> eight, other
//
// The languages have no `switch`, so such a chain is how an interpreter or a scanner chooses. On TM `make-jump-tables`
// does better. A chain that a profile shows to end early as a rule is left alone.
#include <bit>
#include <map>

#include "ir/analysis/graph.hpp"
#include "ir/tac/counts.hpp"
#include "passes/edit/edit.hpp"
#include "passes/pass.hpp"

namespace cminus::ssa {
namespace {

/// A block's branch, turned so that it reads `eq value, constant`.
std::optional<Branch> case_test_of(const Block& block) {
    const auto* branch = get_if<Branch>(&block.terminator);
    if (!branch || !value_of(branch->left) || !is<Integer>(branch->right)) return std::nullopt;
    if (branch->relation == Relation::eq) return *branch;
    if (branch->relation != Relation::ne) return std::nullopt;
    return Branch{Relation::eq,    branch->left,     branch->right,       branch->if_false,
                  branch->if_true, branch->position, Likelihood::unknown, branch->counts.swapped()};
}

/// The blocks of the chain that starts here. All but the first do nothing else, and have no other way in.
std::vector<BlockId> chain_from(const Function& function, const Graph& graph, BlockId head) {
    std::vector<BlockId> chain;
    std::optional<Branch> test = case_test_of(function[head]);
    for (BlockId block = head; test;) {
        chain.push_back(block);
        block = test->if_false;
        const std::optional<Branch> next = case_test_of(function[block]);
        const bool is_bare = function[block].instructions.empty() && function[block].phis.empty();
        const bool follows = next && next->left == test->left && is_bare && graph.predecessors(block).size() == 1;
        test = follows ? next : std::nullopt;
    }
    return chain;
}

bool ends_early(const Function& function, const std::vector<BlockId>& chain) {
    const auto runs_of = [&](BlockId block) {
        const BranchCounts counts = get<Branch>(function[block].terminator).counts;
        return counts.if_true + counts.if_false;
    };
    std::int64_t tests = 0;
    for (const BlockId block : chain) tests += runs_of(block);
    return tests < static_cast<std::int64_t>(std::bit_width(chain.size())) * runs_of(chain.front());
}

struct Search {
    Function& function;
    Operand subject;
    Position position;
    BlockId other;
    std::map<Word, std::int64_t> counts;

    using Case = std::pair<Word, BlockId>;

    /// How often a profile saw any of these.
    std::int64_t count_of(std::span<const Case> cases) const {
        std::int64_t count = 0;
        for (const Case& each : cases) count = add_counts(count, counts.at(each.first));
        return count;
    }

    /// Ends `block` with the tests that choose among some cases, which are in order. A profile does not tell
    /// which values matched no case, so those `misses` are taken to be high ones.
    void choose(BlockId block, std::span<const Case> cases, std::int64_t misses) const {
        constexpr std::size_t longest_chain = 3;
        const auto test = [&](Relation relation, Word constant, BlockId yes, BlockId no, std::size_t chosen) {
            const BranchCounts split{count_of(cases.first(chosen)),
                                     add_counts(count_of(cases.subspan(chosen)), misses)};
            function[block].terminator =
                Branch{relation, subject, Integer{constant}, yes, no, position, Likelihood::unknown, split};
        };
        if (cases.size() <= longest_chain) {
            const BlockId rest = cases.size() == 1 ? other : function.add_block("case");
            test(Relation::eq, cases.front().first, cases.front().second, rest, 1);
            if (rest != other) choose(rest, cases.subspan(1), misses);
            return;
        }
        const std::size_t half = cases.size() / 2;
        const BlockId low = function.add_block("low"), high = function.add_block("high");
        test(Relation::lt, cases[half].first, low, high, half);
        choose(low, cases.first(half), 0);
        choose(high, cases.subspan(half), misses);
    }
};

/// Each way out gets a block of its own first, so that no phi need hear of the new tests.
void replace_by_search(Function& function, const std::vector<BlockId>& chain) {
    std::map<Word, BlockId> cases;
    std::map<Word, std::int64_t> counts;
    for (const BlockId block : chain) {
        const Branch test = *case_test_of(function[block]);
        cases.try_emplace(*constant_of(test.right), split_edge(function, block, test.if_true, "found"));
        counts.try_emplace(*constant_of(test.right), test.counts.if_true);
    }
    const Branch last = *case_test_of(function[chain.back()]);
    const BlockId other = split_edge(function, chain.back(), last.if_false, "other");
    const Search search{function, last.left, position_of(function[chain.front()].terminator), other, counts};
    search.choose(chain.front(), std::vector<Search::Case>(cases.begin(), cases.end()), last.counts.if_false);
}

}  // namespace

Changed search_cases(Function& function, Context& context) {
    const Graph graph(function);
    std::vector<std::vector<BlockId>> chains;
    IdVector<BlockId, bool> is_taken(function.blocks.size());
    for (const BlockId head : graph.reverse_postorder()) {
        if (is_taken[head]) continue;
        std::vector<BlockId> chain = chain_from(function, graph, head);
        for (const BlockId block : chain) is_taken[block] = true;
        if (chain.empty() || std::ssize(chain) < context.parameter("cases")) continue;
        const Position position = position_of(function[head].terminator);
        if (ends_early(function, chain)) {
            context.remarks.missed(position, "in the profile, this chain of tests ends too early for a search to pay");
            continue;
        }
        context.remarks.done(position, "a search now chooses among ", std::to_string(chain.size()), " cases");
        chains.push_back(std::move(chain));
    }
    for (const std::vector<BlockId>& chain : chains) replace_by_search(function, chain);
    if (!chains.empty()) prune_blocks(function);
    return changed_if(!chains.empty());
}

}  // namespace cminus::ssa
