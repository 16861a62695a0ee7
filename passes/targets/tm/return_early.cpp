// Makes a branch to a bare return one instruction, since a conditional jump can take its address from a register.
//
//     JLE r0, base else more                 JLE r0, return to r5
//     base: return to r5             =>      jump more
#include "ir/tmir/target.hpp"
#include "passes/edit/machine.hpp"
#include "passes/pass.hpp"

namespace cminus::tmir {

Changed return_early(Framed::Function& function, Context& context) {
    const Graph graph(function);
    const auto only_returns = [&](const Edge& edge) {
        const Return* leave = as<Return>(function[edge.target].terminator);
        return leave && !leave->saved_link && function[edge.target].instructions.empty();
    };
    // The other way must then fall through, or it would need a jump of its own.
    const auto is_worthwhile = [&](const Edge& leaves, const Edge& stays) {
        return only_returns(leaves) && graph.predecessors(stays.target).size() == 1;
    };

    Changed changed = Changed::no;
    for (const BlockId id : function.order) {
        Terminator& end = function[id].terminator;
        Branch* branch = as<Branch>(end);
        if (!branch || (!only_returns(branch->taken) && !only_returns(branch->otherwise))) continue;
        if (is_worthwhile(branch->otherwise, branch->taken)) invert(*branch);
        if (!is_worthwhile(branch->taken, branch->otherwise)) {
            context.remarks.missed(end.position, "if this test returned, its other way would need a jump");
            continue;
        }
        const Terminator& leave = function[branch->taken.target].terminator;
        context.remarks.done(leave.position, "the test itself returns");
        function[id].instructions.push_back({ReturnIf{branch->condition, get<Return>(leave.node)}, leave.position});
        end = jump_to(branch->otherwise.target, end.position, branch->otherwise.frequency);
        changed = Changed::yes;
    }
    if (changed == Changed::yes) remove_unreachable_blocks(function);
    return changed;
}

}  // namespace cminus::tmir
