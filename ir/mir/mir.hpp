// The machine IR: Tiny Machine instructions in basic blocks. A module goes through four stages, and each settles one
// thing that the one before left open. docs/back-end.md describes them.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "ir/mir/instruction.hpp"
#include "tm/program.hpp"

namespace cminus::mir {

enum class Stage : std::uint8_t {
    selected,   ///< Virtual registers, which may be assigned many times.
    laid_out,   ///< Globals have addresses, and it is known which arguments travel in memory.
    allocated,  ///< Real registers.
    framed,     ///< Slots have addresses, and calls move the frame pointer. Until now, base registers count as zero.
};

enum class Layout : std::uint8_t {
    book,  ///< Globals at the top of memory, under `gp`; a stack that grows down from them, under `fp`.
    flat,  ///< Globals and static frames at fixed low addresses; above them, a stack for recursion that grows up.
};

constexpr std::string_view start_name = ".start";
constexpr int result_register = 0;
constexpr int book_frame_pointer = 5, book_global_pointer = 6;
constexpr int flat_stack_pointer = 6;
constexpr std::size_t max_register_arguments = 5;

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
};

/// Words of a frame: a local array, or the home of a value.
struct Slot {
    std::string name;
    Word words = 1;
    std::optional<Word> offset;  ///< Of its lowest word from the start of the frame, once that is decided.
};

/// A parameter or local of the source. With neither a value nor a slot it has been optimised away.
struct Variable {
    tm::Variable description;  ///< All but its place.
    ValueId value;
    SlotId slot;
};

struct Block {
    std::string name;
    std::vector<Instruction> instructions;
    Terminator terminator{{Kind::halt}};
    float frequency = 1;  ///< Runs for each call of the function. Left at 1, every pass counts size instead of steps.
};

struct Function {
    std::string name;
    Position position;
    std::vector<Register> parameters;
    std::vector<ValueId> memory_parameters;  ///< In the book's layout the caller stores them in their homes.
    Register link;                           ///< The return address. The start of the program has none.

    IdVector<ValueId, Value> values;
    IdVector<SlotId, Slot> slots;
    std::vector<Variable> variables;

    IdVector<BlockId, Block> blocks;
    std::vector<BlockId> order;  ///< The blocks that exist, as they will lie in memory. The first is the entry.

    bool stacked = true;                   ///< Whether its frame is on the stack, and not at a fixed address.
    RegisterSet reserved = 0;              ///< Base registers, which the allocator must leave alone.
    RegisterSet clobbers = all_registers;  ///< What a call of it may change.
    Word frame_words = 0;                  ///< Taken by the slots that have offsets.
    Word stack_bottom = 0;  ///< In the flat layout, once framed: where the stack starts if this is called without one.

    BlockId entry() const { return order.front(); }
    Block& operator[](BlockId block) { return blocks[block]; }
    const Block& operator[](BlockId block) const { return blocks[block]; }

    Register add_value(std::string value_name) { return {values.add({std::move(value_name)})}; }
    bool is_constant(ValueId value) const { return values[value].constant.has_value(); }

    /// Appends to `order`. References to other blocks do not survive this.
    BlockId add_block(std::string block_name, float frequency = 1) {
        const BlockId block = blocks.add({.name = std::move(block_name), .frequency = frequency});
        order.push_back(block);
        return block;
    }
};

struct Global {
    tm::Variable description;  ///< Once laid out, with its place. The compiler's own globals start with a dot.
    Word words = 1;
    std::vector<Word> initial;  ///< Only on the extended machine; the classic one runs stores instead.
    Position position;
};

struct Module {
    std::string source_name;
    runtime::Machine machine;
    std::vector<std::string> strings{""};
    std::vector<runtime::Import> imports;
    IdVector<GlobalId, Global> globals;
    IdVector<FunctionId, Function> functions;
    FunctionId start;  ///< Runs first and never returns.

    Stage stage = Stage::selected;
    Layout layout = Layout::book;  ///< Once laid out.
    Word global_words = 0;         ///< Once laid out.
    Word data_words = 0;           ///< Once framed: the least memory that the program needs.
};

/// Calls `use` on each instruction of a block, and then on its terminator.
template <class BlockType, class Visitor>
void for_each_instruction(BlockType& block, Visitor&& use) {
    for (auto& instruction : block.instructions) use(instruction);
    use(block.terminator);
}

}  // namespace cminus::mir
