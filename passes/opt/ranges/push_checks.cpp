// Moves the check of a phi back to those of its edges that need it (partial redundancy elimination, for checks).
//
//     step: next = add pc, 1                        step: next = add pc, 1
//           jump head                                     jump head
//     goto: to = load code[pc]               =>     goto: to = load code[pc]
//           jump head                                     check_lower to
//     head: pc = phi step: next, goto: to                 jump head
//           check_lower pc                          head: pc = phi step: next, goto: to
//
// Value ranges show which edges need none, given that the check has passed each time so far. It must be the first thing
// in its block that a user could notice, so that faults keep their order.
#include <map>
#include <set>

#include "ir/analysis/ranges.hpp"
#include "passes/edit/edit.hpp"
#include "passes/pass.hpp"

namespace cminus::ssa {
namespace {

struct PhiCheck {
    ValueId phi;
    std::size_t index;
    std::set<BlockId> safe_from = {};
};

/// The check of one of the block's own phis, if nothing before it can be noticed.
std::optional<PhiCheck> find_phi_check(const Function& function, const Block& block) {
    const auto first = std::ranges::find_if(block.instructions,
                                            [&](const Instruction& each) { return is_observable(function, each); });
    const auto* check = first == block.instructions.end() ? nullptr : get_if<CheckLower>(&first->operation);
    if (!check || std::ranges::count(block.phis, value_of(check->index), &Phi::result) == 0) return std::nullopt;
    return PhiCheck{value_of(check->index), static_cast<std::size_t>(first - block.instructions.begin())};
}

void find_safe_edges(const Function& function, RangeWalk& range, std::map<BlockId, PhiCheck>& checks) {
    range.visit({.terminator = [&](BlockId from) {
        for_each_successor(function[from].terminator, [&](BlockId to) {
            const auto check = checks.find(to);
            if (check == checks.end()) return;
            if (range[as_seen_from(function[to], from, check->second.phi)].low >= 0)
                check->second.safe_from.insert(from);
        });
    }});
}

/// In a loop, it must spare some way round. Otherwise the check would run as often, and in a block of its own.
bool is_worth_pushing(const Graph& graph, BlockId block, const PhiCheck& check) {
    if (!graph.heads_cycle(block)) return !check.safe_from.empty();
    return std::ranges::any_of(check.safe_from, [&](BlockId from) { return graph.goes_back(from, block); });
}

/// The edges that still need the check share one block, so there is no more code than before.
void push(Function& function, BlockId block, const PhiCheck& check) {
    std::vector<BlockId> unsafe;
    for (const auto& [from, value] : std::ranges::find(function[block].phis, check.phi, &Phi::result)->inputs) {
        if (!check.safe_from.contains(from)) unsafe.push_back(from);
    }
    std::vector<Instruction>& instructions = function[block].instructions;
    const Position position = instructions[check.index].position;
    instructions.erase(instructions.begin() + static_cast<std::ptrdiff_t>(check.index));
    if (unsafe.empty()) return;
    const BlockId checker = funnel(function, unsafe, block, "check");
    function[checker].instructions.push_back(
        {{}, CheckLower{as_seen_from(function[block], checker, check.phi)}, position});
}

}  // namespace

Changed push_checks(Module& module, Context& context) {
    IdVector<FunctionId, std::map<BlockId, PhiCheck>> checks(module.functions.size());
    for (const FunctionId id : module.functions.ids()) {
        const Function& function = module.functions[id];
        for (const BlockId block : function.order) {
            if (const std::optional<PhiCheck> check = find_phi_check(function, function[block]))
                checks[id][block] = *check;
        }
    }
    if (std::ranges::all_of(checks, [](const auto& of_function) { return of_function.empty(); })) return Changed::no;

    Ranges ranges(module);
    Changed changed = Changed::no;
    for (const FunctionId id : module.functions.ids()) {
        Function& function = module.functions[id];
        if (checks[id].empty()) continue;
        find_safe_edges(function, ranges[id], checks[id]);
        const Graph graph(function);
        bool pushed = false;
        for (const auto& [block, check] : checks[id]) {
            const Position position = function[block].instructions[check.index].position;
            if (!is_worth_pushing(graph, block, check)) {
                context.remarks.missed(position, "every busy path here might bring a negative subscript");
                continue;
            }
            context.remarks.done(position, "this subscript is now checked only on the paths that need it");
            push(function, block, check);
            pushed = true;
        }
        if (pushed) prune_blocks(function);
        changed |= changed_if(pushed);
    }
    return changed;
}

}  // namespace cminus::ssa
