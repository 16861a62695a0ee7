// What the passes share that move machine operations about before allocation.
#pragma once

#include "ir/mir/mir.hpp"

namespace cminus::native {

/// Whether it computes its result from its registers, and does nothing else.
inline bool only_computes(const mir::OpcodeInfo& opcode) {
    return opcode.effect == mir::OpcodeInfo::Effect::none && !opcode.has_address && opcode.also_changes == 0;
}

/// A parameter's arrival counts as one.
inline IdVector<ValueId, int> count_assignments(const mir::LaidOut::Function& function) {
    IdVector<ValueId, int> assignments(function.values.size());
    for (const mir::Register parameter : function.parameters) ++assignments[parameter.value];
    for (const ValueId parameter : function.memory_parameters) ++assignments[parameter];
    for (const BlockId block : function.order) {
        for (const mir::VirtualInstruction& one : function[block].instructions) {
            if (const mir::Register* result = result_of(one)) ++assignments[result->value];
        }
    }
    return assignments;
}

/// Finds the operations that give their value's only assignment, and do nothing else. Such a value is the same wherever
/// the operation runs, for as long as its operands are.
class PureOperations {
public:
    explicit PureOperations(const mir::LaidOut::Function& function) : assignments_(count_assignments(function)) {}

    /// Null for any other instruction, and for copies and constants, which are the allocator's business.
    const mir::Operation* in(const mir::VirtualInstruction& one) const {
        const auto* operation = mir::as<mir::Operation>(one);
        if (!operation || !operation->s || operation->is_copy()) return nullptr;
        return only_computes(*operation->opcode) && assignments_[operation->r.value] == 1 ? operation : nullptr;
    }

private:
    IdVector<ValueId, int> assignments_;
};

}  // namespace cminus::native
