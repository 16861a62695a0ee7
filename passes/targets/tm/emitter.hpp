// Appends TM operations on virtual registers to a function, with the operands of `tac`.
//
// `LDA` adds a constant, and an address holds a symbol, an offset and one register. Any other constant operand becomes
// a value that nothing defines, which the allocator loads where it sees fit.
#pragma once

#include <map>
#include <optional>
#include <tuple>

#include "passes/targets/tm/addressing.hpp"

namespace cminus::tmir {

/// None for a value.
std::optional<Constant> as_constant(const tac::Operand& operand);

class Emitter {
public:
    Emitter(Selected::Function& function, int word_bits) : function_(function), word_bits_(word_bits) {}

    BlockId block;      ///< Where instructions go.
    Position position;  ///< What they are marked with.

    void emit(VirtualInstruction::Node node) { function_[block].instructions.push_back({std::move(node), position}); }
    void end_block(Terminator::Node node) { function_[block].terminator = {std::move(node), position}; }

    /// `OPCODE r,s,t`. Gives `r`.
    Register compute(Opcode opcode, Register r, Register s = {}, Register t = {});

    /// `OPCODE r,d(s)` for the address `left + right + offset`, of which only `left` may be a symbol.
    void at_sum(Opcode opcode, Register r, const tac::Operand& left, const tac::Operand& right, Word offset = 0);

    /// Gives `into`.
    Register subtract(Register into, const tac::Operand& left, const tac::Operand& right);

    Register temporary() { return function_.add_value("t"); }
    Register constant(const Constant& wanted);
    Register in_register(const tac::Operand& operand);

private:
    Selected::Function& function_;
    int word_bits_;
    std::map<std::tuple<GlobalId, SlotId, Word>, ValueId> constants_;
};

}  // namespace cminus::tmir
