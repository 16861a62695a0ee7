// Spells out the offsets that do not fit in an instruction's 12 bits, which only a large frame has.
//
//                                    li t6, 40000
//     ld a0, 40000(sp)       =>      add t6, t6, sp
//                                    ld a0, 0(t6)
#include "passes/pass.hpp"
#include "passes/targets/native/selector.hpp"
#include "passes/targets/riscv64/target.hpp"

namespace cminus::riscv64 {

Changed expand_offsets(Framed::Function& function, Context& /*context*/) {
    const auto is_too_far = [](const FramedInstruction& one) {
        const Operation* operation = as<Operation>(one);
        return operation && operation->s == sp && !fits_bits(operation->d, immediate_bits);
    };
    Changed changed = Changed::no;
    for (const BlockId block : function.order) {
        if (std::ranges::none_of(function[block].instructions, is_too_far)) continue;
        std::vector<FramedInstruction> code;
        for (FramedInstruction& one : function[block].instructions) {
            if (is_too_far(one)) {
                auto& access = get<Operation>(one.node);
                code.push_back({Operation{.opcode = &li, .r = scratch, .d = access.d}, one.position});
                if (access.opcode == &addi_address || access.opcode == &slot_address) {
                    access = {.opcode = &add_address, .r = access.r, .s = sp, .t = scratch, .origin = access.origin};
                } else {
                    code.push_back({Operation{&add_address, scratch, scratch, sp}, one.position});
                    access.s = scratch;
                    access.d = 0;
                }
            }
            code.push_back(std::move(one));
        }
        function[block].instructions = std::move(code);
        changed = Changed::yes;
    }
    return changed;
}

}  // namespace cminus::riscv64
