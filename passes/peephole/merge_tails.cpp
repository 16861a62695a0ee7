// Cross-jumping: where blocks end with the same instructions and go on to the same place, one copy is kept and the
// others jump to it. That trades steps for size. Instructions that can fault merge only within one source line.

#include <algorithm>
#include <map>

#include "ir/mir/edit.hpp"
#include "passes/pass.hpp"

namespace cminus::mir {
namespace {

/// Equal for instructions that do the same.
auto behaviour(const Instruction& one) {
    const bool faults =
        has_effect(one) && !one.is_call() && !one.is(Opcode::ST) && !one.is(Opcode::OUT) && one.kind < Kind::return_if;
    return std::tuple(one.is_simple() ? Kind::plain : one.kind, one.opcode, one.r.number, one.s.number, one.t.number,
                      one.d, one.is_call() ? one.callee() : FunctionId{}, faults ? one.position.line : 0);
}

using BlockGroups = std::vector<std::vector<BlockId>>;

/// Adds each set of two or more blocks that have the same key.
template <class Key>
void group_blocks(const std::vector<BlockId>& blocks, BlockGroups& groups, Key&& key) {
    std::map<decltype(key(BlockId{})), std::vector<BlockId>> by_key;
    for (const BlockId block : blocks) by_key[key(block)].push_back(block);
    for (auto& entry : by_key) {
        if (entry.second.size() > 1) groups.push_back(std::move(entry.second));
    }
}

/// Moves the blocks' common terminator, and as many instructions as they have in common before it, into a new block.
void share_tail(Function& function, const std::vector<BlockId>& blocks) {
    const BlockId tail = function.add_block("tail");
    const Block& model = function[blocks.front()];
    std::ptrdiff_t length = std::ssize(model.instructions);
    for (const BlockId block : blocks) {
        const auto ours = model.instructions.rbegin();
        const std::vector<Instruction>& theirs = function[block].instructions;
        const auto same = [](const Instruction& a, const Instruction& b) { return behaviour(a) == behaviour(b); };
        length = std::mismatch(ours, ours + length, theirs.rbegin(), theirs.rend(), same).first - ours;
    }
    function[tail] = {
        "tail", {model.instructions.end() - length, model.instructions.end()}, model.terminator, model.frequency};
    for (const BlockId id : blocks) {
        Block& block = function[id];
        block.instructions.erase(block.instructions.end() - length, block.instructions.end());
        block.terminator = jump_to(tail, block.terminator.position, block.frequency);
    }
}

}  // namespace

Changed merge_tails(Function& function, Context& context) {
    const std::size_t old_size = function.order.size();
    BlockGroups same_end;
    group_blocks(function.order, same_end, [&](BlockId block) {
        const Terminator& end = function[block].terminator;
        return std::tuple(behaviour(end), end.target, end.otherwise);
    });
    while (!same_end.empty()) {
        std::vector<BlockId> blocks = std::move(same_end.back());
        same_end.pop_back();
        const auto is_bare = [&](BlockId block) { return function[block].instructions.empty(); };
        // A branch to a bare return or halt may as well go to any other.
        if (function[blocks.front()].terminator.kind != Kind::jump && std::ranges::any_of(blocks, is_bare))
            share_tail(function, blocks);

        std::erase_if(blocks, is_bare);
        BlockGroups same_last;
        group_blocks(blocks, same_last, [&](BlockId block) { return behaviour(function[block].instructions.back()); });
        for (std::vector<BlockId>& alike : same_last) {
            context.remarks.done(function[alike.back()].instructions.back().position,
                                 "paths that end alike share their code");
            share_tail(function, alike);
            same_end.push_back(std::move(alike));
        }
    }
    const Changed changed = changed_if(function.order.size() > old_size);
    place_new_blocks(function, old_size);
    return changed;
}

}  // namespace cminus::mir
