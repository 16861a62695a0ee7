// Makes each division use `rax` and `rdx`, as the machine's must.
//
//                                    spill rdx, -16(rsp)     if it is live
//                                    movq rax, rsi
//     divide rdi, rsi, rcx   =>      idiv rcx
//                                    movq rdi, rax
//                                    reload rdx, -16(rsp)
//
// So no allocator need know of fixed registers. The convention leaves a function the bytes just under the stack
// pointer (the red zone), and a division is so slow that it hides the saving.
#include <ranges>

#include "ir/mir/liveness.hpp"
#include "passes/pass.hpp"
#include "passes/targets/x86_64/target.hpp"

namespace cminus::x86_64 {
namespace {

bool is_division(const FramedInstruction& one) { return as(&divide, one) || as(&remainder, one); }

std::vector<Operation> expand(const Operation& division, RegisterSet live_after) {
    std::vector<Operation> before, after;
    const auto in_red_zone = [](Opcode opcode, Register r, Word word) {
        return Operation{opcode, r, rsp, {}, -word * register_bytes};
    };
    const auto move = [](Register to, Register from, std::vector<Operation>& code) {
        if (to.number != from.number) code.push_back({&movq, to, from});
    };

    move(division.r, division.opcode == &divide ? rax : rdx, after);
    for (const auto& [fixed, word] : {std::pair(rax, 1), std::pair(rdx, 2)}) {
        if (!contains(live_after, fixed.number) || fixed.number == division.r.number) continue;
        before.push_back(in_red_zone(&spill, fixed, word));
        after.push_back(in_red_zone(&reload, fixed, word));
    }
    const bool divisor_is_in_the_way = contains(division.opcode->also_changes, division.t.number);
    if (divisor_is_in_the_way) before.push_back(in_red_zone(&spill, division.t, 3));
    move(rax, division.s, before);
    before.push_back(divisor_is_in_the_way ? in_red_zone(&idiv_memory, rax, 3) : Operation{&idiv, division.t});
    before.insert(before.end(), after.begin(), after.end());
    return before;
}

}  // namespace

Changed expand_divisions(Framed::Function& function, Context& /*context*/) {
    const auto divides = [&](BlockId block) { return std::ranges::any_of(function[block].instructions, is_division); };
    if (std::ranges::none_of(function.order, divides)) return Changed::no;

    const IdVector<BlockId, RegisterSet> live_at_end = live_registers(function);
    for (const BlockId block : function.order) {
        std::vector<FramedInstruction> backwards;
        RegisterSet live = live_before(function[block].terminator, live_at_end[block]);
        for (const FramedInstruction& one : std::views::reverse(function[block].instructions)) {
            if (is_division(one)) {
                const std::vector<Operation> code = expand(get<Operation>(one.node), live);
                for (const Operation& part : std::views::reverse(code)) backwards.push_back({part, one.position});
            } else {
                backwards.push_back(one);
            }
            live = live_before(one, live);
        }
        function[block].instructions.assign(backwards.rbegin(), backwards.rend());
    }
    return Changed::yes;
}

}  // namespace cminus::x86_64
