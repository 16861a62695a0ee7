// The instructions of the machine IR. An `Operation` is one of the target's own, and its opcode points into the
// target's table. Every other form means the same on all machines.
#pragma once

#include <cstdint>
#include <optional>
#include <string_view>
#include <vector>

#include "ir/ids.hpp"
#include "ir/position.hpp"
#include "ir/tac/instruction.hpp"
#include "ir/target.hpp"
#include "runtime/outcome.hpp"
#include "support/variant.hpp"

namespace cminus::mir {

using tac::Relation;

// Operands

/// A virtual register has only a value. Allocation adds the number and keeps the value, for the checker and the reader.
/// A base register, such as the frame pointer, has only a number. With neither, the operand is absent.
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

/// The parameters of the frame that the next call will push. The displacement says which.
struct Outgoing {
    bool operator==(const Outgoing&) const = default;
};

/// Its address is added to a displacement. Once frames are placed that has been done, and it remains only as a name.
using Symbol = variant<NoSymbol, GlobalId, SlotId, Outgoing>;

/// `left relation right`. A `right` that is absent stands for `bound`.
struct Condition {
    enum class Operands : std::uint8_t {
        words,
        unsigned_words,  ///< So one test checks both ends of a subscript's range.
        stack_limit,     ///< `left` is the stack pointer, and the right side is the run time's limit for it.
    };

    Relation relation;
    Register left, right;
    Operands operands = Operands::words;
    std::int32_t bound = 0;
};

/// A row of a target's table of opcodes.
struct OpcodeInfo {
    enum class Effect : std::uint8_t { none, cannot_fault, may_fault };

    std::string_view name;
    int number;        ///< Its place in the table.
    bool has_address;  ///< Whether it is written `r, d(s)` and not `r, s, t`.
    bool writes_r, reads_s, reads_t;
    Effect effect;           ///< What it may do besides writing `r`.
    bool adds_displacement;  ///< Whether it means `r = s + d`, so that with 0 it is a copy.
    bool needs_extended_machine;

    // Only on real machines.
    std::string_view syntax;       ///< Its assembly, with operands in braces.
    bool has_immediate = false;    ///< Whether `d` stands in for an absent `t`.
    bool overwrites_s = false;     ///< Whether `r` and `s` must be one register in the end (two-address code).
    bool commutes = false;         ///< Whether `s` and `t` may change places.
    RegisterSet also_changes = 0;  ///< They are reserved, or whatever is live in them is saved around it.
};
using Opcode = const OpcodeInfo*;

// What may come inside a block

struct Operation {
    /// What it was made from. This matters to the reader, and to passes that trust the allocator's words to stay put.
    enum class Origin : std::uint8_t { program, move, spill, reload, push_frame, pop_frame, save };

    Opcode opcode;
    Register r, s, t;  ///< An absent `s` in `d(s)` counts as zero.
    Word d = 0;
    Symbol symbol;
    Origin origin = Origin::program;

    bool has_symbol() const { return !is<NoSymbol>(symbol); }
    bool is_copy() const { return opcode->adds_displacement && s && d == 0 && !has_symbol(); }
};

/// A fault if the condition holds.
struct Check {
    Condition fails;
    runtime::FaultKind fault = runtime::FaultKind::subscript;
};

struct Call {
    FunctionId callee;  ///< None for a call of `import`.
    std::vector<Register> arguments;
    Register result;        ///< Absent if none is wanted.
    RegisterSet bases = 0;  ///< The base registers that it hands on, once frames are placed.
    ImportId import;        ///< A function that is called by its symbol, in C's convention.
    bool may_be_variadic = false;
};

/// The allocator's copy of a value from one register to another.
struct Move {
    Register to, from;
};

struct Spill {
    Register from;
    SlotId slot;
};

struct Reload {
    Register to;
    SlotId slot;
};

/// Makes a value that is a constant afresh (rematerialisation).
struct LoadConstant {
    Register to;
};

struct MoveStack {
    enum class Way : std::uint8_t {
        push,   ///< Past this function's frame.
        pop,    ///< Back to it.
        start,  ///< To `bottom`, in a function that has no stack of its own.
    };
    Way way;
    Word bottom = 0;
};

// What may end a block

/// The shortest instruction that can get there, on a machine whose jumps have limits.
enum class Reach : std::uint8_t { branch, jump, long_jump };

struct Edge {
    BlockId target;
    float frequency = 1;  ///< In the unit of `Block::frequency`.
    Reach reach = Reach::branch;
};

struct Jump {
    Edge edge;
};

struct Branch {
    /// What is really compared: `left` with `right`, or with `bound` if that is absent.
    struct Exact {
        Register left, right;
        Word bound = 0;
    };

    Condition condition;
    Edge taken, otherwise;
    std::optional<bool> expected;   ///< Whether it is nearly always taken, or nearly never.
    std::optional<Exact> exact;     ///< Set while the condition tests a difference that may have overflowed.
    tac::BranchCounts counts = {};  ///< From a profile.
};

/// Follows `rows[index - first]`, which earlier branches have shown to exist. Only TM has it, once frames are placed.
struct JumpTable {
    Register index;
    Word first = 0;
    std::vector<Edge> rows;
};

struct Return {
    struct SavedLink {
        SlotId slot;
        Word d = 0;  ///< With `base`, the slot's address once frames are placed.
        Register base;
    };

    Register value;
    Register link;                        ///< The return address,
    std::optional<SavedLink> saved_link;  ///< or else where in the frame it is.
    RegisterSet bases = 0;
};

/// Jumps to the callee, which will return to `link`.
struct TailCall {
    FunctionId callee;
    std::vector<Register> arguments;
    Register link;
    RegisterSet bases = 0;
};

/// On a real machine the run time ends the program, so there this only reports a fault, or is never reached.
struct Halt {
    Register status;  ///< Absent for 0.
    std::optional<runtime::FaultKind> fault;
};

/// A return that only sometimes happens, and so comes inside a block.
struct ReturnIf {
    Condition condition;
    Return leave;
};

// The instructions of each stage

template <class... Forms>
struct InstructionOf {
    using Node = variant<Forms...>;

    Node node;
    Position position;
    const char* comment = nullptr;  ///< For the output, where the operands do not tell the story.
};

using VirtualInstruction = InstructionOf<Operation, Check, Call>;
using AllocatedInstruction = InstructionOf<Operation, Check, Call, Move, Spill, Reload, LoadConstant, MoveStack>;
using FramedInstruction = InstructionOf<Operation, Check, Call, ReturnIf>;
using Terminator = InstructionOf<Halt, Jump, Branch, Return, TailCall, JumpTable>;

}  // namespace cminus::mir
