#include "ir/ssa/definitions.hpp"

namespace cminus::ssa {

Definitions::Definitions(const Function& function) : entry_(function.entry()), sites_(function.values.size()) {
    for (const ValueId parameter : function.parameters) sites_[parameter].block = entry_;
    for (const BlockId block : function.order) {
        for (const Phi& phi : function[block].phis) sites_[phi.result] = {block, nullptr, &phi};
        for (const Instruction& instruction : function[block].instructions) {
            if (instruction.result) sites_[instruction.result] = {block, &instruction, nullptr};
        }
    }
}

IdVector<ValueId, int> count_uses(const Function& function) {
    IdVector<ValueId, int> uses(function.values.size());
    for_each_operand(function, [&](const Operand& operand) {
        if (const ValueId value = value_of(operand)) ++uses[value];
    });
    return uses;
}

}  // namespace cminus::ssa
