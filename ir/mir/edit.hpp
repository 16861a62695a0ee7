// Makes instructions, and changes the shape of a function.
#pragma once

#include <vector>

#include "ir/analysis/graph.hpp"
#include "ir/mir/mir.hpp"

namespace cminus::mir {

/// `OPCODE r,s,t`.
inline Instruction operation(Opcode opcode, Register r, Register s, Register t, Position position) {
    return {.opcode = opcode, .r = r, .s = s, .t = t, .position = position};
}

/// `OPCODE r,d(s)`.
inline Instruction addressed(Opcode opcode, Register r, const Constant& d, Register s, Position position) {
    return {.opcode = opcode, .r = r, .s = s, .d = d.d, .symbol = d.symbol, .position = position};
}

inline Instruction load_constant(Register r, const Constant& constant, Position position) {
    const Opcode opcode = constant.loaded ? Opcode::LD : is<NoSymbol>(constant.symbol) ? Opcode::LDC : Opcode::LDA;
    return addressed(opcode, r, constant, {}, position);
}

inline Terminator jump_to(BlockId target, Position position, float frequency = 1) {
    return {{.kind = Kind::jump, .position = position}, target, {}, frequency};
}

inline Terminator branch_on(Opcode opcode, Register r, BlockId target, BlockId otherwise, Position position) {
    return {{.kind = Kind::branch, .opcode = opcode, .r = r, .position = position}, target, otherwise};
}

/// Exchanges a branch's targets, and makes up for it in the opcode.
inline void invert(Terminator& branch) {
    branch.opcode = opposite(branch.opcode);
    std::swap(branch.target, branch.otherwise);
    std::swap(branch.target_frequency, branch.otherwise_frequency);
    if (branch.expected) branch.expected = !*branch.expected;
}

inline void retarget(Terminator& end, BlockId from, BlockId to) {
    (end.target == from ? end.target : end.otherwise) = to;
}

/// The slot that keeps a value, made if it has none.
SlotId home_of(Function& function, ValueId value);

Instruction move_value(ValueId value, int to, int from, Position position);
Instruction spill_value(Register value, SlotId slot, Position position);
/// From the value's home, or afresh if it is a constant.
Instruction reload_value(Function& function, Register value, Position position);
/// Makes a return take its address straight from the slot where it was spilled.
void return_through_memory(Function& function, Instruction& leave);

/// Puts instructions at the end of `from` or the start of `to` if no other edge would run them, and otherwise in a new
/// block. `graph` stays good enough for further calls, on other edges.
void insert_on_edge(Function& function, const Graph& graph, BlockId from, BlockId to, std::vector<Instruction> code);

/// What one instruction on an edge costs. A block of its own may need a jump too.
float cost_on_edge(const Function& function, const Graph& graph, BlockId from, BlockId to);

/// True if there were any.
bool remove_unreachable_blocks(Function& function);

/// Moves each block that was added since `order` had `old_size` entries to just after a predecessor.
void place_new_blocks(Function& function, std::size_t old_size);

}  // namespace cminus::mir
