// Spells arithmetic the way that the machine will do it, so that other passes can share and hoist the pieces.
//
//     y = mul x, 2    =>    y = add x, x
//     r = rem x, m          q = div x, m
//                           p = mul q, m
//                           r = sub x, p
//
// A doubling needs no register for its constant if it is a sum. A remainder stays if the target has an instruction for
// it.
#include "passes/edit/builder.hpp"
#include "passes/pass.hpp"

namespace cminus::ssa {

Changed expand_arithmetic(Module& module, Context& context) {
    Changed changed = Changed::no;
    for (Function& function : module.functions) {
        Insertions insertions;
        for (const BlockId block : function.order) {
            for (std::size_t index = 0; index < function[block].instructions.size(); ++index) {
                Instruction& instruction = function[block].instructions[index];
                auto* binary = get_if<Binary>(&instruction.operation);
                if (!binary) continue;
                const auto [op, x, y] = *binary;
                if (op == Arithmetic::mul && constant_of(y) == 2) {
                    context.remarks.fired(instruction.position, "x * 2 = x + x");
                    *binary = {Arithmetic::add, x, x};
                    changed = Changed::yes;
                } else if (op == Arithmetic::rem && !context.target.has_remainder(module.machine, constant_of(y))) {
                    context.remarks.fired(instruction.position, "x % m = x - x / m * m");
                    Builder builder(function, instruction.position);
                    *binary = {Arithmetic::sub, x, builder.multiply(builder.compute(Arithmetic::div, x, y), y)};
                    builder.append_to(insertions.before(block, index));
                }
            }
        }
        changed |= changed_if(insertions.apply(function));
    }
    return changed;
}

}  // namespace cminus::ssa
