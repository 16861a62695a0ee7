// What the fast engines run. Decoding takes the pc out of the picture: reading it gives a constant, and writing it is
// a jump.
#pragma once

#include <cstdint>
#include <vector>

#include "tm/cpu.hpp"

namespace cminus::tm {

/// Below, `a` is `d + reg[s]`.
enum class Action : std::uint8_t {
    leave,  ///< Left to `Cpu::step`.
    set,    ///< `reg[r] = a`
    load,   ///< `reg[r] = memory[a]`
    store,  ///< `memory[a] = reg[r]`. Here alone `r` may be the pc.
    add,    ///< This and the next five: `reg[r] = reg[s] op reg[t]`.
    subtract,
    multiply,
    divide,
    remainder,
    real,         ///< The float operation that `opcode` names.
    jump,         ///< To `d`, which is in the program.
    branch,       ///< The same, if `reg[r]` meets the condition of `opcode`.
    jump_via,     ///< To `a`, which may be anything.
    branch_via,   ///< The same, on a condition.
    jump_loaded,  ///< To `memory[a]`.
};

/// As `s`, stands for zero. A load or a store at such a fixed address is known to be inside data memory.
constexpr std::uint8_t no_base = pc_register;

struct Decoded {
    Action action = Action::leave;
    Opcode opcode = Opcode::HALT;
    std::uint8_t r = 0, s = 0, t = 0;
    Word d = 0;
};

constexpr bool accesses_memory(const Decoded& op) {
    return op.action == Action::load || op.action == Action::store || op.action == Action::jump_loaded;
}

constexpr bool has_fixed_target(const Decoded& op) { return op.action == Action::jump || op.action == Action::branch; }

/// One for each instruction, and a last one that leaves.
std::vector<Decoded> decode(const Cpu& cpu);

/// The words from `low` to `high`, both included.
struct Range {
    Word low, high;
    bool operator==(const Range&) const = default;
};

constexpr bool is_taken_on_positive(Opcode condition) {
    return condition == Opcode::JGT || condition == Opcode::JGE || condition == Opcode::JNE;
}

Opcode opposite(Opcode condition);

/// The values on which a conditional jump is taken. For `JNE` the range wraps round: from 1 up and on to -1.
Range taken_values(Opcode opcode, int bits);

}  // namespace cminus::tm
