// Uses the original in place of a copy (copy propagation).
//
//     b = a                        =>    write line a
//     c = phi left: b, right: a
//     write line c
//
// A phi with only one value to choose from is a copy too.
#include "passes/edit/edit.hpp"
#include "passes/pass.hpp"

namespace cminus::ssa {

Changed propagate_copies(Function& function, Context& context) {
    for_each_instruction(function, [&](const Instruction& instruction) {
        if (!is<Copy>(instruction.operation)) return;
        context.remarks.done(instruction.position, "'", function.values[instruction.result].name, "' is only a copy");
    });
    return changed_if(forward_copies(function));
}

}  // namespace cminus::ssa
