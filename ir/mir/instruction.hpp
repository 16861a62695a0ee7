// The instructions of the machine IR: the Tiny Machine's own, with symbols for addresses and labels for jumps.
#pragma once

#include <concepts>
#include <cstdint>
#include <optional>
#include <type_traits>
#include <vector>

#include "ir/ids.hpp"
#include "ir/position.hpp"
#include "runtime/arithmetic.hpp"
#include "support/variant.hpp"
#include "tm/opcode.hpp"

namespace cminus::mir {

using tm::Opcode;

/// All but the program counter.
constexpr int usable_registers = tm::pc_register;
constexpr int no_register = -1;

/// One bit for each real register.
using RegisterSet = unsigned;
constexpr RegisterSet all_registers = (1U << usable_registers) - 1;
constexpr RegisterSet only(int number) { return 1U << number; }

/// A virtual register has only a value. Allocation adds the number and keeps the value, for the checker and the reader.
/// The frame and global pointers have only a number. With neither, the operand is absent.
struct Register {
    ValueId value;
    int number = no_register;

    explicit operator bool() const { return value || number != no_register; }
    bool operator==(const Register&) const = default;
};

constexpr Register real(int number) { return {ValueId{}, number}; }

struct NoSymbol {
    bool operator==(const NoSymbol&) const = default;
};

/// In the book's layout, the parameters of the frame that the next call will push. `d` says which.
struct Outgoing {
    bool operator==(const Outgoing&) const = default;
};

/// Its address is added to `d`. Once frames are placed `d` includes it, and it remains only as a name.
using Symbol = variant<NoSymbol, GlobalId, SlotId, Outgoing, FunctionId>;

enum class Kind : std::uint8_t {
    plain,      ///< The opcode's own meaning. An absent `s` in `d(s)` counts as zero.
    move,       ///< The allocator's `LDA`, which takes a value to another register.
    spill,      ///< The allocator's `ST` of a value to a slot.
    reload,     ///< The allocator's `LD` of a spilled value, or its `LDC` or `LDA` of a constant.
    check,      ///< A subscript fault if the opcode, a conditional jump, would jump on `r`.
    call,       ///< Calls `symbol` with `arguments`. The result, if wanted, is `r`.
    return_if,  ///< Returns `t`, if present, to the address in `s` if the opcode would jump on `r`.

    jump,       ///< To `target`. This kind and those below end a block.
    branch,     ///< To `target` if the opcode would jump on `r`, else to `otherwise`. See `is_exact`.
    returns,    ///< Returns `t`, if present, to the address in `s` (`LDA`) or in the word at `d(s)` (`LD`).
    tail_call,  ///< Jumps to `symbol` with `arguments` and the return address `s`.
    halt,       ///< `HALT`, or `EXIT r`.
};

struct Instruction {
    Kind kind = Kind::plain;
    Opcode opcode = Opcode::HALT;
    std::uint8_t bases = 0;  ///< The set of base registers that a call or a return hands on, once frames are placed.
    Register r, s, t;
    Word d = 0;
    Symbol symbol;
    Position position;
    std::vector<Register> arguments;
    const char* comment = nullptr;  ///< For the output, where the operands do not tell the story.

    bool is_call() const { return kind == Kind::call || kind == Kind::tail_call; }
    FunctionId callee() const { return get<FunctionId>(symbol); }
    bool has_symbol() const { return !cminus::is<NoSymbol>(symbol); }
    /// Whether it does just what its opcode says, and goes on to the next instruction.
    bool is_simple() const { return kind <= Kind::reload; }
    bool is(Opcode wanted) const { return is_simple() && opcode == wanted; }
    bool is_copy() const { return is(Opcode::LDA) && s && d == 0 && !has_symbol(); }
    bool writes_r() const { return kind == Kind::call ? bool(r) : is_simple() && tm::info(opcode).writes_r(); }
};

struct Terminator : Instruction {
    BlockId target, otherwise;
    /// How often each edge is taken, in the unit of `Block::frequency`.
    float target_frequency = 1, otherwise_frequency = 1;
    std::optional<bool> expected;  ///< Whether the branch is nearly always taken, or nearly never.

    /// An exact branch compares `s` with `t`, or with the constant `d` if `t` is absent. Then `r` is their difference,
    /// which may have overflowed.
    bool is_exact() const { return kind == Kind::branch && s; }
    float frequency_to(BlockId block) const { return block == target ? target_frequency : otherwise_frequency; }
};

/// Calls `use` on each register that is read, const or not as the instruction is.
template <class Node, class Visitor>
void for_each_use(Node& instruction, Visitor&& use) {
    if (instruction.r && !instruction.writes_r()) use(instruction.r);
    if (instruction.s) use(instruction.s);
    if (instruction.t) use(instruction.t);
    for (auto& argument : instruction.arguments) use(argument);
}

template <class Node, class Visitor>
    requires std::same_as<std::remove_const_t<Node>, Terminator>
void for_each_successor(Node& terminator, Visitor&& use) {
    if (terminator.target) use(terminator.target);
    if (terminator.otherwise) use(terminator.otherwise);
}

/// Whether it may do more than write `r`: fault, read, write, call or jump.
inline bool has_effect(const Instruction& instruction) {
    using enum Opcode;
    const Opcode op = instruction.opcode;
    const bool computes =
        op == ADD || op == SUB || op == MUL || op == LD || op == LDA || op == LDC || (op >= ADDF && op <= FTOI);
    return !instruction.is_simple() || !computes;
}

/// Whether a conditional jump is taken on this word.
constexpr bool jumps(Opcode opcode, Word word) {
    switch (opcode) {
        case Opcode::JLT: return word < 0;
        case Opcode::JLE: return word <= 0;
        case Opcode::JGT: return word > 0;
        case Opcode::JGE: return word >= 0;
        case Opcode::JEQ: return word == 0;
        default: return word != 0;
    }
}

/// The conditional jump that is taken when this one is not.
constexpr Opcode opposite(Opcode opcode) {
    using enum Opcode;
    constexpr Opcode table[] = {JGE, JGT, JLE, JLT, JNE, JEQ};
    return table[static_cast<int>(opcode) - static_cast<int>(JLT)];
}

}  // namespace cminus::mir
