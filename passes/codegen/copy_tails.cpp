// Replaces a jump with a copy of the short block that it leads to (tail duplication).
//
//     arm:  ...                            arm:  ...
//           jump next              =>            LDA r1, -1(r1)
//     next: LDA r1, -1(r1)                       JNE r1, loop else done
//           JNE r1, loop else done         next: as before
//
// The busiest jumps go first, until the function has grown by `growth` percent. A block that is only a return or a halt
// takes no more room than the jump, and is always copied. It looks at the present order of the blocks, so it belongs
// after `order-blocks`.

#include <algorithm>

#include "ir/mir/calls.hpp"
#include "passes/edit/machine.hpp"
#include "passes/pass.hpp"

namespace cminus::mir {
namespace {

/// The edge along which a block runs an unconditional jump.
struct TakenJump {
    BlockId from, to;
    float frequency;
};

/// Null if the block falls through to `next` along some edge, or needs no jump for another reason.
const Edge* edge_that_jumps(const Target& target, const Framed::Block& block, BlockId next) {
    if (const Jump* jump = as<Jump>(block.terminator)) {
        return jump->edge.target == next || jumps_by_returning(target, block) ? nullptr : &jump->edge;
    }
    const Branch* branch = as<Branch>(block.terminator);
    if (!branch || branch->taken.target == next || branch->otherwise.target == next) return nullptr;
    return branch->otherwise.frequency <= branch->taken.frequency ? &branch->otherwise : &branch->taken;
}

std::vector<TakenJump> taken_jumps(const Target& target, const Framed::Function& function) {
    std::vector<TakenJump> jumps;
    for (std::size_t i = 0; i < function.order.size(); ++i) {
        const BlockId from = function.order[i],
                      next = i + 1 < function.order.size() ? function.order[i + 1] : BlockId{};
        if (const Edge* edge = edge_that_jumps(target, function[from], next))
            jumps.push_back({from, edge->target, edge->frequency});
    }
    std::ranges::stable_sort(jumps, std::greater(), &TakenJump::frequency);
    return jumps;
}

/// The share of its runs on which a copy would need no jump of its own.
float share_saved(const Terminator& end) {
    const Branch* branch = as<Branch>(end);
    if (!branch) return as<Jump>(end) || as<JumpTable>(end) ? 0 : 1;
    const float taken = branch->taken.frequency, otherwise = branch->otherwise.frequency;
    return std::max(taken, otherwise) / (taken + otherwise);
}

void scale_frequencies(Framed::Block& block, float factor) {
    block.frequency *= factor;
    for_each_edge(block.terminator, [&](Edge& edge) { edge.frequency *= factor; });
}

void copy_for(Framed::Function& function, const TakenJump& jump) {
    Framed::Block tail = function[jump.to];
    const float share = std::clamp(jump.frequency / tail.frequency, 0.01F, 0.99F);
    scale_frequencies(tail, share);
    scale_frequencies(function[jump.to], 1 - share);
    if (Framed::Block& from = function[jump.from]; as<Jump>(from.terminator)) {
        from.instructions.insert(from.instructions.end(), tail.instructions.begin(), tail.instructions.end());
        from.terminator = std::move(tail.terminator);
    } else {
        const BlockId copy = function.add_block({});
        function[copy] = std::move(tail);
        retarget(function[jump.from].terminator, jump.to, copy);
    }
}

}  // namespace

Changed copy_tails(Framed::Function& function, Context& context) {
    constexpr std::int64_t least_size = 40;
    constexpr float worthwhile = 0.05F;  // Steps saved in one call, for each instruction added.
    std::int64_t size = 0;
    for (const BlockId block : function.order) size += std::ssize(function[block].instructions) + 1;
    std::int64_t room = std::max(size, least_size) * context.parameter("growth") / 100;
    const std::int64_t longest = context.parameter("size");

    Changed changed = Changed::no;
    const std::size_t old_size = function.order.size();
    for (const TakenJump& jump : taken_jumps(context.target, function)) {
        const Framed::Block& tail = function[jump.to];
        const std::int64_t growth = std::ssize(tail.instructions) + (as<Branch>(tail.terminator) ? 1 : 0);
        const float saved = jump.frequency * share_saved(tail.terminator);
        if (jump.from == jump.to || saved <= worthwhile * static_cast<float>(growth)) continue;
        const Position position = function[jump.from].terminator.position;
        if (growth > std::min(longest, room)) {
            context.remarks.missed(position, "the code that this jumps to is too long to copy");
            continue;
        }
        const bool granted =
            context.may_copy({routine_worth, growth}, position, "a copy of the code that this jumps to");
        if (!granted) continue;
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
