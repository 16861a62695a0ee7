// Replaces a load from a global that nothing in the program writes (constant global propagation).
//
//     global step[3] = 1, 4, 9    =>    global step[3] = 1, 4, 9
//     x = load step[2]                  x = 9
#include "ir/analysis/memory.hpp"
#include "passes/edit/edit.hpp"
#include "passes/pass.hpp"

namespace cminus::ssa {

Changed fold_constant_globals(Module& module, Context& context) {
    const Memory memory(module);
    const Footprint program = memory.footprint_of_program();
    Changed changed = Changed::no;
    for (const FunctionId id : module.functions.ids()) {
        Function& function = module.functions[id];
        for_each_instruction(function, [&](Instruction& instruction) {
            const auto* load = get_if<Load>(&instruction.operation);
            const auto* global = load ? get_if<GlobalId>(&load->address.base) : nullptr;
            const std::optional<Word> word = global ? memory.fixed_word(id, load->address) : std::nullopt;
            if (!word || program.writes(memory.region(*global))) return;
            const Type type = function.values[instruction.result].type;
            const Operand initial = initial_word(module.globals[*global], *word, type);
            if (function.type_of(initial) != type) return;
            context.remarks.done(instruction.position, "'", module.globals[*global].name, "' never changes");
            instruction.operation = Copy{initial};
        });
        changed |= changed_if(has_copies(function));
    }
    return changed;
}

}  // namespace cminus::ssa
