// Removes what nothing needs (dead code elimination, by mark and sweep).
//
//     body: u = phi entry: 1, body: u.1    =>    body: write line n
//           u.1 = mul u, 3
//           write line n
//
// A value is dead until something that matters is found to need it, so values that only feed each other round a loop go
// too. Branches that are left with nothing to choose are for `clean-cfg`.
#include "ir/ssa/definitions.hpp"
#include "passes/edit/edit.hpp"
#include "passes/pass.hpp"

namespace cminus::ssa {
namespace {

bool must_run(const Function& function, const Instruction& instruction) {
    return is<Store>(instruction.operation) || is_observable(function, instruction);
}

IdVector<ValueId, bool> needed_values(const Function& function) {
    IdVector<ValueId, bool> needed(function.values.size());
    std::vector<ValueId> pending;
    const auto need = [&](ValueId value) {
        if (!needed[value]) pending.push_back(value);
        needed[value] = true;
    };
    for (const BlockId block : function.order) {
        for (const Instruction& instruction : function[block].instructions) {
            if (must_run(function, instruction)) for_each_used_value(instruction, need);
        }
        for_each_used_value(function[block].terminator, need);
    }
    const Definitions definitions(function);
    while (!pending.empty()) {
        const ValueId value = pending.back();
        pending.pop_back();
        if (const Phi* phi = definitions.phi(value)) for_each_used_value(*phi, need);
        if (const Instruction* instruction = definitions.instruction(value)) for_each_used_value(*instruction, need);
    }
    return needed;
}

}  // namespace

Changed remove_dead_code(Function& function, Context& context) {
    const IdVector<ValueId, bool> needed = needed_values(function);
    bool changed = erase_instructions(function, [&](const Instruction& instruction) {
        if (!instruction.result || needed[instruction.result]) return false;
        if (!must_run(function, instruction)) {
            context.remarks.done(instruction.position, "'", function.values[instruction.result].name,
                                 "' is never used");
            return true;
        }
        if (is<Binary>(instruction.operation))
            context.remarks.missed(instruction.position, "this unused division may fault");
        return false;
    });
    for (const BlockId block : function.order) {
        changed |= std::erase_if(function[block].phis, [&](const Phi& phi) { return !needed[phi.result]; }) > 0;
    }
    for_each_instruction(function, [&](Instruction& instruction) {
        if (!is_call(instruction) || !instruction.result || needed[instruction.result]) return;
        instruction.result = {};
        changed = true;
    });
    return changed_if(changed);
}

}  // namespace cminus::ssa
