// Copy propagation: every use of a copy, or of a phi with only one value to choose from, uses the original instead.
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
