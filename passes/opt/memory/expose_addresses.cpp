// Makes the sum of an array parameter and a subscript an instruction (address arithmetic).
//
//     x = load a[i]    =>    p: ptr = add a, i
//                            x = load p[0]
//
// The machine has to do that sum anyway, and now other passes can share it, hoist it or turn it into a running pointer.
// The other way round, a row of a global or of a slot is folded back into the subscript, since their addresses are
// free.
#include "ir/ssa/definitions.hpp"
#include "passes/edit/builder.hpp"
#include "passes/pass.hpp"

namespace cminus::ssa {

Changed expose_addresses(Function& function, Context& context) {
    const Definitions definitions(function);
    Insertions insertions;
    for (const BlockId block : function.order) {
        for (std::size_t index = 0; index < function[block].instructions.size(); ++index) {
            Instruction& instruction = function[block].instructions[index];
            Address* address = address_of(instruction);
            if (!address || !is<ValueId>(address->base)) continue;
            Builder builder(function, instruction.position);
            const Binary* row = definitions.as(Arithmetic::add, address->base);
            if (row && !is<ValueId>(row->left)) {
                *address = {row->left, builder.add(row->right, address->index), address->offset};
            } else if (!is<Integer>(address->index)) {
                *address = {builder.add(address->base, address->index), Integer{0}, address->offset};
            } else {
                continue;
            }
            context.remarks.done(instruction.position, "the sum in this address is now an instruction");
            builder.append_to(insertions.before(block, index));
        }
    }
    return changed_if(insertions.apply(function));
}

}  // namespace cminus::ssa
