#include "passes/edit/expression_temporaries.hpp"

namespace cminus::tac {

Temporaries reuse_through_temporaries(Function& function, const Expressions& expressions,
                                      const std::set<const Instruction*>& redundant) {
    Temporaries temporaries;
    for (const Instruction* instruction : redundant) temporaries[*expressions.computed_by(*instruction)] = {};
    for (auto& [number, temporary] : temporaries)
        temporary = function.add_value("kept", function.type_of(expressions[number].result));

    for (const BlockId block : function.order) {
        std::vector<Instruction> code;
        for (const Instruction& instruction : function[block].instructions) {
            const std::optional<std::size_t> number = expressions.computed_by(instruction);
            if (!number || !temporaries.contains(*number)) {
                code.push_back(instruction);
                continue;
            }
            const ValueId temporary = temporaries.at(*number);
            if (!redundant.contains(&instruction))
                code.push_back({temporary, instruction.operation, instruction.position});
            code.push_back({instruction.result, Copy{temporary}, instruction.position});
        }
        function[block].instructions = std::move(code);
    }
    return temporaries;
}

}  // namespace cminus::tac
