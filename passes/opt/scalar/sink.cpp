// Computes a value only on the path that needs it (code sinking).
//
//     entry: p = mul x, x                        entry: branch gt c, 0 -> yes, end
//            branch gt c, 0 -> yes, end    =>    yes:   p = mul x, x
//     yes:   write line p                               write line p
//
// A pure computation moves down into an arm of a branch, or an exit of a loop. It never enters a loop, nor passes one,
// which would only keep its operands waiting in registers.
#include <ranges>

#include "ir/analysis/loop_nest.hpp"
#include "passes/edit/edit.hpp"
#include "passes/pass.hpp"

namespace cminus::ssa {
namespace {

/// Climbs of the dominator tree stop after so many blocks, or a long function would cost the square of its length.
constexpr int farthest = 32, farthest_between_uses = 256;

/// The last block that dominates both. If that is far above, the entry stands in for it.
BlockId common_dominator(const ControlFlow& flow, BlockId one, BlockId other) {
    if (flow.dominators.dominates(other, one)) return other;
    for (int distance = 0; distance < farthest_between_uses; ++distance) {
        if (flow.dominators.dominates(one, other)) return one;
        one = flow.dominators.parent(one);
    }
    return flow.graph.entry();
}

/// The last arm on the way from `home` down to `needed` whose branch is in no other loop than `home` is.
BlockId sinking_target(const ControlFlow& flow, BlockId home, BlockId needed) {
    const auto surrounds_home = [&](BlockId block) {
        const LoopId loop = flow.loops.loop_of(block);
        return !loop || flow.loops.contains(loop, home);
    };
    BlockId target = home;
    int distance = 0;
    for (BlockId block = needed; block != home; block = flow.dominators.parent(block)) {
        ++distance;
        if (distance > farthest || block == flow.graph.entry()) return home;
        const std::span<const BlockId> from = flow.graph.predecessors(block);
        if (!surrounds_home(block)) {
            target = home;
        } else if (target == home && from.size() == 1 && flow.graph.successors(from[0]).size() == 2) {
            target = block;
        }
    }
    return target;
}

}  // namespace

Changed sink(Function& function, Context& context) {
    bool changed = false;
    const ControlFlow flow(function);
    IdVector<ValueId, BlockId> needed_in(function.values.size());  // The last block that dominates all its uses.
    const auto note_use = [&](ValueId value, BlockId block) {
        needed_in[value] = needed_in[value] ? common_dominator(flow, needed_in[value], block) : block;
    };
    for (const BlockId block : function.order) {
        for (const Phi& phi : function[block].phis) {
            for (const auto& [from, value] : phi.inputs) {
                if (value_of(value)) note_use(value_of(value), from);
            }
        }
    }

    // Going backward, every use of a value has found its own place before the value looks for one.
    IdVector<BlockId, std::vector<Instruction>> backward(function.blocks.size());
    for (const BlockId home : std::views::reverse(flow.graph.reverse_postorder())) {
        for_each_used_value(function[home].terminator, [&](ValueId value) { note_use(value, home); });
        for (Instruction& instruction : std::views::reverse(function[home].instructions)) {
            const bool movable = is_pure(function, instruction) && needed_in[instruction.result];
            const BlockId target = movable ? sinking_target(flow, home, needed_in[instruction.result]) : home;
            if (target != home)
                context.remarks.done(instruction.position, "this is now computed only where it is needed");
            changed |= target != home;
            for_each_used_value(instruction, [&](ValueId value) { note_use(value, target); });
            backward[target].push_back(std::move(instruction));
        }
    }
    for (const BlockId block : function.order) {
        std::ranges::reverse(backward[block]);
        function[block].instructions = std::move(backward[block]);
    }
    changed |= function.order != flow.graph.reverse_postorder();
    function.order = flow.graph.reverse_postorder();
    return changed_if(changed);
}

}  // namespace cminus::ssa
