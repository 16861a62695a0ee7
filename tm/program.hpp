// A loaded `.tm` file: the instructions, and what its header and comments say about them.
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <deque>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "runtime/interface.hpp"
#include "runtime/outcome.hpp"
#include "tm/opcode.hpp"

namespace cminus::tm {

using namespace runtime;

struct Instruction {
    Opcode opcode = Opcode::HALT;
    std::uint8_t r = 0, s = 0, t = 0;
    Word d = 0;
    bool operator==(const Instruction&) const = default;
};

/// Words that data memory starts with. A negative address counts from the end: -1 is the highest word.
struct Data {
    Word address = 0;
    std::vector<Word> words;
};

/// Lets the simulator tell a stack overflow from a wild address.
struct Stack {
    int pointer = 0;  ///< The register.
    bool grows_up = false;
    Word largest_frame = 0;
};

/// A variable whose value is always in memory, at `offset` from register `base`, or at address `offset` without one.
struct Variable {
    std::string name;
    Scalar scalar = Scalar::integer;
    std::vector<Word> dimensions;  ///< Empty for a scalar; an unknown outermost size is 0.
    bool by_reference = false;     ///< The word holds the address of the array.
    bool optimised_away = false;   ///< Then it has no place.
    std::optional<int> base;
    Word offset = 0;
    std::uint32_t first_line = 0, last_line = 0;  ///< Its scope; both 0 for a global.
};

/// Words of a frame.
struct FrameSlot {
    enum class Role : std::uint8_t { old_frame_pointer, return_address, parameter, local, temporary };

    Role role;
    std::string name;
    Word offset = 0, words = 1;
};

constexpr std::string_view describe(FrameSlot::Role role) {
    constexpr std::array roles{"old frame pointer", "return address", "parameter", "local", "temporary"};
    return roles[static_cast<std::size_t>(role)];
}

struct FrameLayout {
    /// If so, offsets count from the stack pointer as it was when the function was entered. If not, they are addresses.
    bool on_stack = false;
    std::vector<FrameSlot> slots;  ///< In the direction in which the stack grows.
};

struct Function {
    std::string name;
    std::uint32_t begin = 0, end = 0;  ///< Code addresses; `end` is one past the last.
    std::vector<Variable> variables;
    FrameLayout frame;
};

/// Marks the jumps that enter and leave functions, from which the debugger and the profiler keep a call stack.
enum class Transfer : std::uint8_t { none, call, tail_call, returns };

struct Annotation {
    std::uint32_t source_line = 0;
    std::uint32_t file_line = 0;  ///< In the `.tm` file; the loader sets it.
    Transfer transfer = Transfer::none;
    std::optional<FaultKind> fault;    ///< What this `HALT` stands for.
    std::vector<std::string> heading;  ///< Comment lines above the instruction.
    std::string comment;
};

struct Program {
    Machine machine;
    std::vector<Instruction> code;
    std::deque<Annotation> annotations;  ///< One for each instruction. Large, so it grows piece by piece.

    Word data_words = 0;  ///< The least data memory that the program needs.
    std::vector<Data> data;
    /// String memory is read-only, and an address in it is an index here. Address 0 is the empty string. Program
    /// arguments and the strings that C returns get the addresses after these.
    std::vector<std::string> strings{""};
    std::vector<Import> imports;

    std::string source_name;
    std::optional<Stack> stack;
    std::vector<Function> functions;
    std::vector<Variable> globals;
};

/// What the program asks for, or more if its initial data needs that.
inline Word least_data_words(const Program& program) {
    Word words = program.data_words;
    for (const Data& data : program.data) {
        words = std::max(words, data.address < 0 ? -data.address : data.address + std::ssize(data.words));
    }
    return words;
}

}  // namespace cminus::tm
