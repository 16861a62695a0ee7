// The machine IR: a target's instructions in basic blocks. A module goes through four stages, each a type of its own,
// and each settles one thing that the one before left open. docs/reference/back-end.md describes them.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "ir/listing.hpp"
#include "ir/mir/traverse.hpp"
#include "ir/tac/tac.hpp"

namespace cminus::mir {

enum class Stage : std::uint8_t {
    selected,   ///< Virtual registers, which may be assigned many times.
    laid_out,   ///< Globals have addresses, and it is known which arguments travel in memory.
    allocated,  ///< Real registers, with the moves and spills that those need.
    framed,  ///< Only the target's own instructions, and slots have addresses. Until now, base registers count as zero.
};

constexpr std::string_view start_name = ".start";

/// A number, or an address and an offset.
struct Constant {
    Symbol symbol;
    Word d = 0;
    bool loaded = false;  ///< Stands for the word at that address, which does not change while the function runs.
    bool operator==(const Constant&) const = default;
};

struct Value {
    std::string name;
    /// No instruction defines a constant. The allocator loads it where it is needed, and keeps it while there is room.
    std::optional<Constant> constant;
    SlotId home;  ///< Where it is kept when it is not in a register, if that is decided.
    RegisterClass register_class = RegisterClass::integer;
};

/// Words of a frame: a local array, or the home of a value.
struct Slot {
    std::string name;
    Word words = 1;
    std::optional<Word> offset;  ///< Of its lowest address from the start of the frame, once that is decided.
    bool is_callers = false;     ///< An argument on the stack, whose offset counts from the caller's frame.
};

/// A parameter or local of the source, for the debugger. Without a slot it has been optimised away.
struct Variable {
    std::string name;
    tac::SourceType type;
    std::uint32_t first_line = 0, last_line = 0;
    ValueId value;
    SlotId slot;
};

template <class Instruction>
struct BlockOf {
    std::string name;
    std::vector<Instruction> instructions;
    Terminator terminator;
    float frequency = 1;  ///< Runs for each call of the function. Left at 1, every pass counts size instead of steps.
};

/// What a function on a real machine has besides.
struct NativeFunction {
    struct Save {
        int number;
        Word offset;  ///< From the stack pointer.
    };

    std::string symbol;
    bool is_exported = false;
    bool keeps_c_convention = false;  ///< Because it is called by its symbol.
    bool checks_stack = false;
    int word_bits = 64, real_bits = 64;

    Word frame_bytes = 0;     ///< Once frames are placed.
    std::vector<Save> saves;  ///< Likewise.
};

/// All of a function but its blocks, which alone differ between the stages.
struct FunctionData {
    std::string name;
    Position position;
    std::vector<Register> parameters;
    std::vector<ValueId> memory_parameters;  ///< The caller stores these in their homes.
    Register link;                           ///< The return address, on a machine where that is a value.

    IdVector<ValueId, Value> values;
    IdVector<SlotId, Slot> slots;
    std::vector<Variable> variables;
    std::vector<BlockId> order;  ///< The blocks that exist, as they will lie in memory. The first is the entry.

    bool stacked = true;                     ///< Whether its frame is on the stack, and not at a fixed address.
    RegisterSet reserved = 0;                ///< Base registers, which the allocator must leave alone.
    RegisterSet clobbers = ~RegisterSet{0};  ///< What a call of it may change.
    Word frame_words = 0;                    ///< Taken by the slots that have offsets.
    Word stack_bottom = 0;                   ///< Where the stack starts if this is called without one.
    NativeFunction native;

    BlockId entry() const { return order.front(); }
    Register add_value(std::string value_name) { return {values.add({std::move(value_name)})}; }
    bool is_constant(ValueId value) const { return values[value].constant.has_value(); }
    RegisterClass class_of(ValueId value) const { return values[value].register_class; }
};

template <class InstructionType>
struct FunctionOf : FunctionData {
    using Instruction = InstructionType;
    using Block = BlockOf<Instruction>;

    IdVector<BlockId, Block> blocks;

    Block& operator[](BlockId block) { return blocks[block]; }
    const Block& operator[](BlockId block) const { return blocks[block]; }

    /// Appends to `order`. References to other blocks do not survive this.
    BlockId add_block(std::string block_name, float frequency = 1) {
        const BlockId block = blocks.add({.frequency = frequency});
        blocks[block].name = std::move(block_name);
        order.push_back(block);
        return block;
    }
};

struct Global {
    std::string name;  ///< The compiler's own start with a dot.
    tac::SourceType type;
    Word words = 1;
    InitialData<Word> initial;  ///< Empty where the start of the program stores them instead.
    Position position;
    Word offset = 0;  ///< Once laid out.
};

/// All of a module but its functions.
struct ModuleData {
    const Target* target = nullptr;
    std::string source_name;
    runtime::Machine machine;
    std::vector<std::string> strings{""};
    std::vector<runtime::Import> imports;
    IdVector<GlobalId, Global> globals;
    FunctionId start;  ///< Runs first and never returns. None on a real machine, where C's start-up code calls `main`.
    Listing data;      ///< The directives that define the globals, where the assembler lays those out.

    const Convention* convention = nullptr;  ///< Once laid out.
    RegisterSet withheld = 0;                ///< From the allocator, by `--registers`.
    Word global_words = 0;                   ///< Once laid out.
    Word data_words = 0;                     ///< Once frames are overlaid: the least memory that the program needs.
};

/// The registers that an allocator may give to the values of a function.
inline RegisterSet usable_registers(const ModuleData& module, const FunctionData& function) {
    return module.target->all_registers() & ~function.reserved & ~module.withheld;
}

inline RegisterSet usable_registers(const ModuleData& module, const FunctionData& function, RegisterClass which) {
    return usable_registers(module, function) & module.target->registers[which];
}

template <Stage Reached, class InstructionType>
struct ModuleAt : ModuleData {
    static constexpr Stage stage = Reached;
    using Instruction = InstructionType;
    using Function = FunctionOf<Instruction>;
    using Block = BlockOf<Instruction>;

    IdVector<FunctionId, Function> functions;
};

using Selected = ModuleAt<Stage::selected, VirtualInstruction>;
using LaidOut = ModuleAt<Stage::laid_out, VirtualInstruction>;
using Allocated = ModuleAt<Stage::allocated, AllocatedInstruction>;
using Framed = ModuleAt<Stage::framed, FramedInstruction>;

template <class Module>
concept AnyModule = OneOf<Module, Selected, LaidOut, Allocated, Framed>;

}  // namespace cminus::mir
