// A conditional jump can take its address from a register, so a branch to a bare return becomes one instruction that
// returns if its condition holds.

#include "ir/mir/edit.hpp"
#include "passes/pass.hpp"

namespace cminus::mir {

Changed return_early(Function& function, Context& context) {
    const auto only_returns = [&](BlockId block) {
        const Terminator& end = function[block].terminator;
        return function[block].instructions.empty() && end.kind == Kind::returns && end.opcode == Opcode::LDA;
    };
    const Graph graph(function);
    Changed changed = Changed::no;
    for (const BlockId id : function.order) {
        Terminator& branch = function[id].terminator;
        if (branch.kind != Kind::branch) continue;
        // The other way must then fall through, or it would need a jump of its own.
        const auto is_worthwhile = [&](BlockId leaves, BlockId stays) {
            return only_returns(leaves) && graph.predecessors(stays).size() == 1;
        };
        if (is_worthwhile(branch.otherwise, branch.target)) invert(branch);
        if (!is_worthwhile(branch.target, branch.otherwise)) {
            if (only_returns(branch.target) || only_returns(branch.otherwise))
                context.remarks.missed(branch.position, "if this test returned, its other way would need a jump");
            continue;
        }

        const Terminator& leave = function[branch.target].terminator;
        context.remarks.done(leave.position, "the test itself returns");
        Instruction& test = function[id].instructions.emplace_back(leave);
        test.kind = Kind::return_if;
        test.opcode = branch.opcode;
        test.r = branch.r;
        branch = jump_to(branch.otherwise, branch.position, branch.otherwise_frequency);
        changed = Changed::yes;
    }
    if (changed == Changed::yes) remove_unreachable_blocks(function);
    return changed;
}

}  // namespace cminus::mir
