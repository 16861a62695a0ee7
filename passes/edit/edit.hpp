// Changes to the control-flow graph that keep the phis in step with it.
#pragma once

#include <span>
#include <string>
#include <unordered_set>

#include "ir/ssa/traverse.hpp"

namespace cminus::ssa {

/// Tells the phis of `block` that the edge from `from` is gone.
void remove_inputs(Function& function, BlockId block, BlockId from);
/// Tells the phis of `block` of an edge from `from` that brings the same values as the one from `like`.
void copy_inputs(Function& function, BlockId block, BlockId like, BlockId from);
/// Tells the phis of the successors of `heir` that it has taken over the terminator of `former`.
void inherit_edges(Function& function, BlockId heir, BlockId former);
/// Points a terminator at `to` instead of `from`. The phis are the caller's business.
void retarget(Terminator& terminator, BlockId from, BlockId to);

/// Replaces a block's branch by a jump along one of its two edges. Follow it with `prune_blocks`.
void decide_branch(Function& function, BlockId block, bool outcome);

/// Sends the edges from `sources` to `target` through one new block.
BlockId funnel(Function& function, std::span<const BlockId> sources, BlockId target, std::string name);
inline BlockId split_edge(Function& function, BlockId from, BlockId to, std::string name) {
    return funnel(function, {&from, 1}, to, std::move(name));
}

/// Drops the blocks that cannot be reached, and lists the others in reverse postorder.
void prune_blocks(Function& function);

/// Removes every copy, and every phi that has only one value to choose from. False if there was none.
bool forward_copies(Function& function);

inline bool has_copies(const Function& function) {
    const auto is_copy = [](const Instruction& instruction) { return is<Copy>(instruction.operation); };
    return std::ranges::any_of(
        function.order, [&](BlockId block) { return std::ranges::any_of(function[block].instructions, is_copy); });
}

/// Instructions that are to be removed together, so that until then pointers to the others stay good.
using Doomed = std::unordered_set<const Instruction*>;

inline void erase_doomed(Function& function, std::span<const BlockId> blocks, const Doomed& doomed) {
    if (doomed.empty()) return;
    for (const BlockId block : blocks) {
        std::erase_if(function[block].instructions,
                      [&](const Instruction& instruction) { return doomed.contains(&instruction); });
    }
}

/// Makes a load or a store use a variable in place of memory. Finish with `repair`.
inline void use_variable(Instruction& access, ValueId variable) {
    if (const auto* store = get_if<Store>(&access.operation)) {
        access = {variable, Copy{store->value}, access.position};
    } else {
        access.operation = Copy{variable};
    }
}

/// Removes the instructions that a predicate picks, asking about each once and in order. False if it picked none.
template <class Predicate>
bool erase_instructions(Function& function, Predicate&& unwanted) {
    std::size_t erased = 0;
    for (const BlockId block : function.order) erased += std::erase_if(function[block].instructions, unwanted);
    return erased > 0;
}

}  // namespace cminus::ssa
