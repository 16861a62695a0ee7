// Moves the constant part of a subscript into the address, where a load or a store adds it for nothing (address mode
// selection).
//
//     t = add i, 1     =>    t = add i, 1
//     x = load a[t]          x = load a[i + 1]
//
// The sum is left to `remove-dead-code`.
#include "ir/ssa/definitions.hpp"
#include "passes/pass.hpp"

namespace cminus::ssa {

Changed fold_offsets(Function& function, Context& context) {
    const Definitions definitions(function);
    Changed changed = Changed::no;
    for_each_instruction(function, [&](Instruction& instruction) {
        Address* address = address_of(instruction);
        if (!address) return;
        const Address before = *address;
        const auto absorb = [&](Word amount) {
            address->offset = runtime::add(address->offset, amount, function.word_bits());
        };
        for (Operand* part : {&address->base, &address->index}) {
            for (Sum sum = definitions.as_sum(*part); sum.base != *part; sum = definitions.as_sum(*part)) {
                *part = sum.base;
                absorb(sum.amount);
            }
        }
        if (is<Integer>(address->index)) absorb(*constant_of(std::exchange(address->index, Integer{0})));
        if (!context.target.is_safe_offset(address->offset)) *address = before;
        if (*address == before) return;
        context.remarks.done(instruction.position, "the constant part of this subscript is free");
        changed = Changed::yes;
    });
    return changed;
}

}  // namespace cminus::ssa
