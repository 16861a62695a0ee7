// Tidies the control flow that allocation leaves (jump chaining).
//
//     a: JEQ r0, b else c            a: JEQ r0, d else c
//     b: jump d              =>      c: OUT r0
//     c: jump e                         jump d
//     e: OUT r0
//        jump d
//
// An edge goes straight past a block that only jumps, a branch with one destination becomes a jump, and a block that is
// reached by one jump alone joins the block before it.
#include "passes/edit/machine.hpp"
#include "passes/pass.hpp"
#include "support/disjoint_sets.hpp"

namespace cminus::mir {
namespace {

Changed bypass_empty_blocks(Framed::Function& function, Remarks& remarks) {
    DisjointSets<BlockId> destinations(function.blocks.size());
    for (const BlockId id : function.order) {
        const Jump* jump = as<Jump>(function[id].terminator);
        if (jump && function[id].instructions.empty()) destinations.merge(jump->edge.target, id);
    }

    Changed changed = Changed::no;
    for (const BlockId id : function.order) {
        Terminator& end = function[id].terminator;
        for_each_successor(end, [&](BlockId& target) {
            if (destinations.find(target) == target) return;
            target = destinations.find(target);
            remarks.done(end.position, "a jump to a jump goes straight to its destination");
            changed = Changed::yes;
        });
        const Branch* branch = as<Branch>(end);
        if (branch && branch->taken.target == branch->otherwise.target)
            end = jump_to(branch->taken.target, end.position, function[id].frequency);
    }
    return changed;
}

/// The block that this one jumps to, if nothing else leads there.
BlockId private_successor(const Framed::Function& function, const Graph& graph, BlockId block) {
    const Jump* jump = as<Jump>(function[block].terminator);
    if (!jump || jump->edge.target == function.entry()) return {};
    return graph.predecessors(jump->edge.target).size() == 1 ? jump->edge.target : BlockId{};
}

Changed join_straight_lines(Framed::Function& function, Remarks& remarks) {
    const Graph graph(function);
    Changed changed = Changed::no;
    for (const BlockId id : graph.reverse_postorder()) {
        Framed::Block& block = function[id];
        while (const BlockId next = private_successor(function, graph, id)) {
            remarks.done(block.terminator.position, "a block is joined to the only one that leads to it");
            Framed::Block absorbed = std::exchange(function[next], {function[next].name});
            block.instructions.insert(block.instructions.end(), absorbed.instructions.begin(),
                                      absorbed.instructions.end());
            block.terminator = std::move(absorbed.terminator);
            changed = Changed::yes;
        }
    }
    return changed;
}

}  // namespace

Changed skip_jumps(Framed::Function& function, Context& context) {
    Changed changed = bypass_empty_blocks(function, context.remarks);
    changed |= join_straight_lines(function, context.remarks);
    if (changed == Changed::yes) remove_unreachable_blocks(function);
    return changed;
}

}  // namespace cminus::mir
