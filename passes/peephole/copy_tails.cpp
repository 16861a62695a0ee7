// Replaces a jump with a copy of the short block that it leads to, the busiest jumps first, until the function has
// grown by `growth` percent. It looks at the present order of the blocks, so it belongs after `order-blocks`.
//
// A block that is only a return or a halt takes no more room than the jump, and is always copied.

#include <algorithm>

#include "ir/mir/calls.hpp"
#include "ir/mir/edit.hpp"
#include "passes/pass.hpp"

namespace cminus::mir {
namespace {

/// The edge along which a block runs an unconditional jump.
struct TakenJump {
    BlockId from, to;
    float frequency;
};

std::vector<TakenJump> taken_jumps(const Function& function) {
    std::vector<TakenJump> jumps;
    for (std::size_t i = 0; i < function.order.size(); ++i) {
        const BlockId from = function.order[i],
                      next = i + 1 < function.order.size() ? function.order[i + 1] : BlockId{};
        const Terminator& end = function[from].terminator;
        if (!end.target || end.target == next || (end.otherwise && end.otherwise == next)) continue;
        if (jumps_by_returning(function[from])) continue;
        const BlockId to =
            end.otherwise && end.otherwise_frequency <= end.target_frequency ? end.otherwise : end.target;
        jumps.push_back({from, to, end.frequency_to(to)});
    }
    std::ranges::stable_sort(jumps, std::greater(), &TakenJump::frequency);
    return jumps;
}

/// The share of its runs on which a copy would need no jump of its own.
float share_saved(const Terminator& end) {
    if (end.kind == Kind::jump) return 0;
    if (end.kind != Kind::branch) return 1;
    return std::max(end.target_frequency, end.otherwise_frequency) / (end.target_frequency + end.otherwise_frequency);
}

void scale_frequencies(Block& block, float factor) {
    block.frequency *= factor;
    block.terminator.target_frequency *= factor;
    block.terminator.otherwise_frequency *= factor;
}

void copy_for(Function& function, const TakenJump& jump) {
    Block tail = function[jump.to];
    const float share = std::clamp(jump.frequency / tail.frequency, 0.01F, 0.99F);
    scale_frequencies(tail, share);
    scale_frequencies(function[jump.to], 1 - share);
    if (Block& from = function[jump.from]; from.terminator.kind == Kind::jump) {
        from.instructions.insert(from.instructions.end(), tail.instructions.begin(), tail.instructions.end());
        from.terminator = std::move(tail.terminator);
    } else {
        const BlockId copy = function.add_block({});
        function[copy] = std::move(tail);
        retarget(function[jump.from].terminator, jump.to, copy);
    }
}

}  // namespace

Changed copy_tails(Function& function, Context& context) {
    constexpr std::int64_t least_size = 40;
    constexpr float worthwhile = 0.05F;  // Steps saved in one call, for each instruction added.
    std::int64_t size = 0;
    for (const BlockId block : function.order) size += std::ssize(function[block].instructions) + 1;
    std::int64_t room = std::max(size, least_size) * context.parameter("growth") / 100;
    const std::int64_t longest = context.parameter("size");

    Changed changed = Changed::no;
    const std::size_t old_size = function.order.size();
    for (const TakenJump& jump : taken_jumps(function)) {
        const Block& tail = function[jump.to];
        const std::int64_t growth = std::ssize(tail.instructions) + (tail.terminator.otherwise ? 1 : 0);
        const float saved = jump.frequency * share_saved(tail.terminator);
        if (jump.from == jump.to || saved <= worthwhile * static_cast<float>(growth)) continue;
        const Position position = function[jump.from].terminator.position;
        if (growth > std::min(longest, room)) {
            context.remarks.missed(position, "the code that this jumps to is too long to copy");
            continue;
        }
        if (!context.may_copy({routine_worth, growth}, position, "a copy of the code that this jumps to")) continue;
        context.remarks.done(position, "a jump is replaced with a copy of the code that it led to");
        room -= growth;
        copy_for(function, jump);
        changed = Changed::yes;
    }
    place_new_blocks(function, old_size);
    if (changed == Changed::yes) remove_unreachable_blocks(function);
    return changed;
}

}  // namespace cminus::mir
