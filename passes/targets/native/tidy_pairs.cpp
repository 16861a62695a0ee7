// Rewrites neighbouring instructions by a table of rules (peephole optimisation).
//
//     sd a0, 8(sp)                   sd a0, 8(sp)
//     ld a1, 8(sp)           =>      mv a1, a0
//
// The rules speak only of moves, spills and reloads, so they serve every machine.
#include <ranges>

#include "ir/mir/liveness.hpp"
#include "passes/pass.hpp"
#include "passes/targets/native/isa.hpp"

namespace cminus::native {
namespace {

struct Pair {
    const Isa& isa;
    Operation& first;
    Operation& second;
    RegisterSet live_after;
};

enum class Outcome : std::uint8_t { none, changed, second_is_needless };

Outcome reload_after_spill(Pair& pair) {
    auto& [isa, first, second, live_after] = pair;
    for (const RegisterClass which : register_classes) {
        const bool pairs_up = first.opcode == isa.opcodes.spill[which] && second.opcode == isa.opcodes.reload[which];
        if (!pairs_up || first.d != second.d) continue;
        if (first.r.number == second.r.number) return Outcome::second_is_needless;
        second = {.opcode = isa.opcodes.move[which], .r = second.r, .s = first.r, .origin = Operation::Origin::move};
        return Outcome::changed;
    }
    return Outcome::none;
}

Outcome move_back(Pair& pair) {
    auto& [isa, first, second, live_after] = pair;
    const bool undoes =
        first.is_copy() && second.is_copy() && first.r.number == second.s.number && first.s.number == second.r.number;
    return undoes ? Outcome::second_is_needless : Outcome::none;
}

Outcome compute_in_place(Pair& pair) {
    auto& [isa, first, second, live_after] = pair;
    const bool moves_result = first.opcode->writes_r && second.is_copy() && second.s.number == first.r.number;
    if (!moves_result || contains(live_after, first.r.number)) return Outcome::none;
    first.r = second.r;
    first.origin = Operation::Origin::move;
    return Outcome::second_is_needless;
}

struct Rule {
    std::string_view name;
    Outcome (*apply)(Pair&);
};

constexpr Rule rules[] = {
    {"reload-after-spill", reload_after_spill},
    {"move-back", move_back},
    {"compute-in-place", compute_in_place},
};

Outcome apply_rules(Pair pair, Position position, Remarks& remarks) {
    for (const Rule& rule : rules) {
        const Outcome outcome = rule.apply(pair);
        if (outcome == Outcome::none) continue;
        remarks.fired(position, rule.name);
        return outcome;
    }
    return Outcome::none;
}

bool is_dead(const Operation& operation, RegisterSet live_after) {
    const bool is_idle = operation.is_copy() && operation.r.number == operation.s.number;
    return is_idle || (operation.opcode->writes_r && !contains(live_after, operation.r.number));
}

/// From the end back, since that is how liveness flows.
Changed tidy_block(const Isa& isa, Framed::Block& block, RegisterSet live, Remarks& remarks) {
    Changed changed = Changed::no;
    std::vector<FramedInstruction> kept;
    live = live_before(block.terminator, live) | isa.reserved;
    for (std::size_t i = block.instructions.size(); i-- > 0;) {
        FramedInstruction& one = block.instructions[i];
        Operation* second = as<Operation>(one);
        Operation* first = i > 0 ? as<Operation>(block.instructions[i - 1]) : nullptr;
        Outcome outcome = Outcome::none;
        if (second && is_dead(*second, live)) {
            remarks.fired(one.position, "dead-result");
            outcome = Outcome::second_is_needless;
        } else if (first && second) {
            outcome = apply_rules({isa, *first, *second, live}, one.position, remarks);
        }
        changed |= changed_if(outcome != Outcome::none);
        if (outcome == Outcome::second_is_needless) continue;
        live = live_before(one, live) | isa.reserved;
        kept.push_back(std::move(one));
    }
    block.instructions.assign(std::move_iterator(kept.rbegin()), std::move_iterator(kept.rend()));
    return changed;
}

}  // namespace

Changed tidy_pairs(Framed::Function& function, Context& context) {
    const IdVector<BlockId, RegisterSet> live_at_end = live_registers(function);
    Changed changed = Changed::no;
    for (const BlockId block : function.order)
        changed |= tidy_block(*context.target.isa, function[block], live_at_end[block], context.remarks);
    return changed;
}

}  // namespace cminus::native
