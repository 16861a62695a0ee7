// Tidies the control flow that allocation leaves: an edge goes straight past a block that only jumps, a branch with one
// destination becomes a jump, and a block that is reached by one jump alone joins the block before it.

#include "ir/mir/edit.hpp"
#include "passes/pass.hpp"
#include "support/disjoint_sets.hpp"

namespace cminus::mir {
namespace {

Changed bypass_empty_blocks(Function& function, Remarks& remarks) {
    DisjointSets<BlockId> destinations(function.blocks.size());
    for (const BlockId id : function.order) {
        const Block& block = function[id];
        if (block.instructions.empty() && block.terminator.kind == Kind::jump)
            destinations.merge(block.terminator.target, id);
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
        if (end.otherwise && end.otherwise == end.target)
            end = jump_to(end.target, end.position, function[id].frequency);
    }
    return changed;
}

Changed join_straight_lines(Function& function, Remarks& remarks) {
    const Graph graph(function);
    Changed changed = Changed::no;
    for (const BlockId id : graph.reverse_postorder()) {
        Block& block = function[id];
        while (block.terminator.kind == Kind::jump && block.terminator.target != function.entry() &&
               graph.predecessors(block.terminator.target).size() == 1) {
            remarks.done(block.terminator.position, "a block is joined to the only one that leads to it");
            Block next = std::exchange(function[block.terminator.target], {function[block.terminator.target].name});
            block.instructions.insert(block.instructions.end(), next.instructions.begin(), next.instructions.end());
            block.terminator = std::move(next.terminator);
            changed = Changed::yes;
        }
    }
    return changed;
}

}  // namespace

Changed skip_jumps(Function& function, Context& context) {
    Changed changed = bypass_empty_blocks(function, context.remarks);
    changed |= join_straight_lines(function, context.remarks);
    if (changed == Changed::yes) remove_unreachable_blocks(function);
    return changed;
}

}  // namespace cminus::mir
