// Tidies the control-flow graph, after Cooper and Torczon's Clean.
//
//     entry: branch gt x, 5 -> yes, no    =>    entry: write line x
//     yes:   jump end
//     no:    jump end
//     end:   write line x
//
// Edges skip blocks that do nothing, a jump to a bare return returns, and a block that has only one way in joins the
// block before it.
#include <ranges>

#include "ir/analysis/graph.hpp"
#include "passes/edit/edit.hpp"
#include "passes/pass.hpp"

namespace cminus::ssa {
namespace {

/// The blocks without instructions whose phis are only handed on: to the next block's phis, or to a return.
IdVector<BlockId, bool> find_idle_blocks(const Function& function, const Graph& graph) {
    IdVector<BlockId, bool> idle(function.blocks.size());
    IdVector<ValueId, BlockId> phi_block(function.values.size());
    for (const BlockId block : function.order) {
        idle[block] = function[block].instructions.empty() && !graph.heads_cycle(block);
        for (const Phi& phi : function[block].phis) phi_block[phi.result] = block;
    }
    const auto used_in = [&](BlockId block, const Operand& operand) {
        const BlockId owner = value_of(operand) ? phi_block[value_of(operand)] : BlockId{};
        if (owner && owner != block) idle[owner] = false;
    };
    for (const BlockId block : function.order) {
        const auto used_here = [&](const Operand& operand) { used_in(block, operand); };
        for (const Phi& phi : function[block].phis) {
            for (const auto& [from, value] : phi.inputs) used_in(from, value);
        }
        for (const Instruction& instruction : function[block].instructions) for_each_operand(instruction, used_here);
        for_each_operand(function[block].terminator, used_here);
    }
    return idle;
}

/// Whether a new edge would add far more inputs to the target's phis than it takes from those of the idle block. Many
/// such edges would make the function grow with the square of its size.
bool would_swell(const Block& idle, const Block& target) {
    constexpr std::size_t many = 32;
    return target.phis.size() > idle.phis.size() + many && target.phis.front().inputs.size() > many;
}

/// Sends the edge from `from` past an idle block that ends in a jump.
bool bypass(Function& function, BlockId from, BlockId idle) {
    const BlockId target = get<Jump>(function[idle].terminator).target;
    const auto passed_on = [&](const Phi& phi) { return as_seen_from(function[idle], from, phi.from(idle)); };
    std::vector<Phi>& phis = function[target].phis;
    const auto* branch = get_if<Branch>(&function[from].terminator);
    if (branch && (branch->if_true == target || branch->if_false == target)) {
        if (std::ranges::any_of(phis, [&](const Phi& phi) { return passed_on(phi) != phi.from(from); })) return false;
        decide_branch(function, from, branch->if_true == target);
        return true;
    }
    if (would_swell(function[idle], function[target])) return false;
    for (Phi& phi : phis) phi.inputs.add({from, passed_on(phi)});
    remove_inputs(function, idle, from);
    retarget(function[from].terminator, idle, target);
    return true;
}

bool return_directly(Function& function, BlockId from, BlockId idle) {
    Return leave = get<Return>(function[idle].terminator);
    if (leave.value) leave.value = as_seen_from(function[idle], from, *leave.value);
    remove_inputs(function, idle, from);
    function[from].terminator = leave;
    return true;
}

bool skip_idle_blocks(Function& function) {
    const Graph graph(function);
    const IdVector<BlockId, bool> idle = find_idle_blocks(function, graph);
    bool changed = false;
    // Later blocks first, so that a chain of idle blocks has shrunk to one by the time that it is met.
    for (const BlockId from : std::views::reverse(graph.reverse_postorder())) {
        for (const BlockId to : graph.successors(from)) {
            bool still_an_edge = false;
            for_each_successor(function[from].terminator, [&](BlockId target) { still_an_edge |= target == to; });
            if (!idle[to] || !still_an_edge) continue;
            if (is<Jump>(function[to].terminator)) {
                changed |= bypass(function, from, to);
            } else if (is<Return>(function[to].terminator) && is<Jump>(function[from].terminator)) {
                changed |= return_directly(function, from, to);
            }
        }
    }
    return changed;
}

bool merge_blocks(Function& function) {
    const Graph graph(function);
    bool changed = false;
    for (const BlockId id : graph.reverse_postorder()) {
        Block& block = function[id];
        while (is<Jump>(block.terminator)) {
            const BlockId next = get<Jump>(block.terminator).target;
            if (graph.predecessors(next).size() != 1) break;
            Block absorbed = std::exchange(function[next], {{function[next].name}});
            for (const Phi& phi : absorbed.phis) {
                block.instructions.push_back({phi.result, Copy{phi.from(id)}, phi.position});
            }
            std::ranges::move(absorbed.instructions, std::back_inserter(block.instructions));
            block.terminator = absorbed.terminator;
            inherit_edges(function, id, next);
            changed = true;
        }
    }
    return changed;
}

}  // namespace

Changed clean_cfg(Function& function, Context& context) {
    const std::size_t before = function.order.size();
    const bool skipped = skip_idle_blocks(function);
    if (skipped) prune_blocks(function);
    const bool merged = merge_blocks(function);
    if (merged) prune_blocks(function);
    if (!skipped && !merged) return Changed::no;
    context.remarks.done(function.position, std::to_string(before - function.order.size()), " fewer blocks");
    return Changed::yes;
}

}  // namespace cminus::ssa
