// Lets a path that already settles a branch skip it (jump threading).
//
//     set:  jump test                       =>    set:  jump yes
//     test: flag = phi set: 1, other: x           test: branch ne x, 0 -> yes, no
//           branch ne flag, 0 -> yes, no
//
// That path gets its own copy of the small block, which jumps straight on. This is what turns flags and inlined
// predicates back into control flow.
#include <ranges>

#include "ir/analysis/graph.hpp"
#include "ir/analysis/orderings.hpp"
#include "passes/edit/clone.hpp"
#include "passes/edit/edit.hpp"
#include "passes/edit/repair.hpp"
#include "passes/pass.hpp"

namespace cminus::ssa {
namespace {

std::optional<bool> outcome_on_edge(const Function& function, const Graph& graph, BlockId from, BlockId block) {
    Branch test = get<Branch>(function[block].terminator);
    for (Operand* operand : {&test.left, &test.right}) {
        const auto defines_it = [&](const Instruction& each) {
            return each.result && each.result == value_of(*operand);
        };
        if (std::ranges::any_of(function[block].instructions, defines_it)) return std::nullopt;
        *operand = as_seen_from(function[block], from, *operand);
    }
    const std::optional<Word> left = constant_of(test.left), right = constant_of(test.right);
    if (left && right) return holds(test.relation, *left, *right);

    // The nearest branch is at the end of `from`, or before it if that is one arm of an `if`.
    const bool is_arm = is<Jump>(function[from].terminator) && graph.predecessors(from).size() == 1;
    const auto* earlier = get_if<Branch>(&function[is_arm ? graph.predecessors(from)[0] : from].terminator);
    return earlier ? implied_outcome(*earlier, is_arm ? from : block, test) : std::nullopt;
}

}  // namespace

Changed thread_jumps(Function& function, Context& context) {
    const Graph graph(function);
    const std::int64_t largest = context.parameter("size");
    struct Thread {
        BlockId from, block;
        bool outcome;
    };
    std::vector<Thread> threads;
    for (const BlockId block : graph.reverse_postorder()) {
        const auto* branch = get_if<Branch>(&function[block].terminator);
        const std::span<const BlockId> sources = graph.predecessors(block);
        // Threading through a loop's header would give the loop a second entry.
        if (!branch || sources.size() < 2 || graph.heads_cycle(block)) continue;
        for (const BlockId from : sources) {
            const std::optional<bool> outcome = outcome_on_edge(function, graph, from, block);
            if (!outcome) continue;
            if (std::ssize(function[block].instructions) > largest) {
                context.remarks.missed(branch->position, "too much code comes before this test to copy it");
                break;
            }
            const Budget::Copy copy{routine_worth, std::ssize(function[block].instructions)};
            const bool granted = context.may_copy(copy, branch->position, "a copy of the code before this test");
            if (!granted) break;
            threads.push_back({from, block, *outcome});
        }
    }
    // Later blocks first: the copy of an earlier block then starts with edges that are already threaded.
    for (const auto& thread : std::views::reverse(threads)) {
        const BlockId copy = clone_for_edge(function, thread.from, thread.block);
        context.remarks.done(position_of(function[copy].terminator), "one path already knows this condition");
        decide_branch(function, copy, thread.outcome);
    }
    if (threads.empty()) return Changed::no;
    repair(function);
    return Changed::yes;
}

}  // namespace cminus::ssa
