// Removes an assignment to a variable that is not live after it (dead code elimination, by liveness).
//
//     x = mul a, 2
//     x = add a, 1       =>      x = add a, 1
//     write line x               write line x
//
// One removal may make another assignment dead, so it starts again, for a limited number of rounds. Unlike
// `remove-dead-code`, it keeps a variable that only feeds itself round a loop, because that is live. `--show=liveness`
// shows what it goes by.
#include "ir/analysis/def_use.hpp"
#include "ir/ssa/traverse.hpp"
#include "passes/opt/textbook/size_limit.hpp"

namespace cminus::tac {
namespace {

/// Walks back through a block, and adds the variables whose assignments it removes to `removed`.
void sweep(Function& function, BlockId id, Bits live, std::set<ValueId>& removed, Remarks& remarks) {
    const auto make_live = [&](ValueId value) { live.set(value.index); };
    Block& block = function[id];
    for_each_used_value(block.terminator, make_live);

    std::vector<Instruction> kept;
    for (const Instruction& instruction : std::views::reverse(block.instructions)) {
        const bool is_dead = instruction.result && !live[instruction.result.index];
        if (is_dead && !ssa::is_observable(function, instruction)) {
            remarks.done(instruction.position, "'", function.values[instruction.result].name,
                         "' is not live after this");
            removed.insert(instruction.result);
            continue;
        }
        if (instruction.result) live.reset(instruction.result.index);
        for_each_used_value(instruction, make_live);
        kept.push_back(instruction);
    }
    block.instructions.assign(kept.rbegin(), kept.rend());
}

/// The debugger must not show the stale value of a variable that has lost an assignment.
void forget_homes(Function& function, const std::set<ValueId>& removed) {
    for (Variable& variable : function.variables) {
        if (variable.home && removed.contains(value_of(*variable.home))) variable.home.reset();
    }
}

}  // namespace

Changed dead_assignments(Function& function, Context& context) {
    const Graph graph(function);
    if (is_too_large(function, graph, function.values.size(), context.remarks)) return Changed::no;

    constexpr int most_rounds = 16;
    for (int round = 0; round < most_rounds; ++round) {
        const InAndOut live = solve_sets(graph, liveness(graph, def_uses(function)));
        std::set<ValueId> removed;
        for (const BlockId block : graph.reverse_postorder())
            sweep(function, block, live.out[block], removed, context.remarks);
        if (removed.empty()) return changed_if(round > 0);
        forget_homes(function, removed);
    }
    return Changed::yes;
}

}  // namespace cminus::tac
