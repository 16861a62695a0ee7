// Three-address code in basic blocks. A value may be assigned many times, and is assigned before it is read on every
// path. `ssa` is the same module with another kind of block.
#pragma once

#include <algorithm>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "ir/initial_data.hpp"
#include "ir/tac/instruction.hpp"
#include "ir/tac/traverse.hpp"
#include "runtime/interface.hpp"

namespace cminus::tac {

/// The one type of a machine's integers, and that of its floats.
constexpr Type integer_of(runtime::Machine machine) { return machine.word_bits == 64 ? Type::i64 : Type::i32; }
constexpr Type real_of(runtime::Machine machine) { return machine.real_bits == 64 ? Type::f64 : Type::f32; }

/// Names need not be unique: the printer numbers the repeats (`low`, `low.1`) in the order of their ids. Values and
/// blocks are only ever added to a function's tables, so that numbering is stable from pass to pass.
struct Value {
    std::string name;
    Type type;
    bool operator==(const Value&) const = default;
};

/// A local array. Each activation has its own, and its words start unspecified.
struct Slot {
    std::string name;
    Word words = 1;
    bool operator==(const Slot&) const = default;
};

/// How the source sees a variable, for the debugger.
struct SourceType {
    runtime::Scalar scalar = runtime::Scalar::integer;
    std::vector<Word> dimensions;  ///< Empty for a scalar; an unknown outermost size is 0.
    bool operator==(const SourceType&) const = default;
};

/// A parameter or local of the source.
struct Variable {
    std::string name;
    SourceType type;
    std::uint32_t first_line = 0, last_line = 0;  ///< Its scope.
    std::optional<Operand> home;                  ///< A value or a slot; none once the optimiser may have moved it.
    bool operator==(const Variable&) const = default;
};

struct Global {
    std::string name;
    Word words = 1;
    InitialData<Operand> initial;  ///< Integers, reals and strings.
    SourceType type;
    Position position;
    bool operator==(const Global&) const = default;
};

struct Block {
    std::string name;
    std::vector<Instruction> instructions;
    Terminator terminator = Exit{};
    bool operator==(const Block&) const = default;
};

template <class BlockType>
struct FunctionOf {
    std::string name;
    Position position;
    Type integer = Type::i32;  ///< The type of every integer: the machine's word.
    Type real = Type::f32;     ///< The type of every float.
    std::vector<ValueId> parameters;
    std::optional<Type> result;

    IdVector<ValueId, Value> values;
    IdVector<SlotId, Slot> slots;
    std::vector<Variable> variables;  ///< In the order of their declarations, parameters first.

    IdVector<BlockId, BlockType> blocks;
    std::vector<BlockId> order;  ///< The blocks that exist. The first is the entry, and nothing jumps to it.

    std::optional<std::int64_t> calls = {};  ///< How often it was called in a profile, before any inlining.

    BlockId entry() const { return order.front(); }
    int word_bits() const { return bits_of(integer); }
    BlockType& operator[](BlockId block) { return blocks[block]; }
    const BlockType& operator[](BlockId block) const { return blocks[block]; }

    ValueId add_value(std::string value_name, Type type) { return values.add({std::move(value_name), type}); }
    ValueId add_temporary(Type type) { return add_value("t", type); }

    /// Appends to `order`. References to other blocks do not survive this.
    BlockId add_block(std::string block_name) {
        const BlockId block = blocks.add({});
        blocks[block].name = std::move(block_name);
        order.push_back(block);
        return block;
    }

    Type type_of(const Operand& operand) const {
        if (const ValueId value = value_of(operand)) return values[value].type;
        if (is<Real>(operand)) return real;
        return is<GlobalId>(operand) || is<SlotId>(operand) ? Type::ptr : integer;
    }

    bool operator==(const FunctionOf&) const = default;
};

/// The entry of a file that has no `main`. It does nothing, and is never run.
constexpr std::string_view no_main = "no.main";

/// C calls an exported function through one of this name, which nothing in the module calls.
inline std::string wrapper_name(std::string_view exported) { return "export." + std::string(exported); }

/// The parts of a module that do not depend on the form of its code.
struct Declarations {
    std::string source_name;
    runtime::Machine machine;
    IdVector<GlobalId, Global> globals;
    std::vector<std::string> strings{""};  ///< All different. A `StringId` is an index here, and the string's address.
    std::vector<runtime::Import> imports;  ///< An `ImportId` is an index here.
    std::vector<runtime::Import> exports;  ///< As C sees them. An array is one parameter, with no size.
    FunctionId entry;                      ///< Takes no parameters, and may also be called.
    bool result_is_status = false;         ///< Whether the entry's result is the exit status.

    /// What the function of this name is the wrapper of, or null.
    const runtime::Import* export_of(std::string_view function) const {
        if (!function.starts_with("export.")) return nullptr;
        const auto found = std::ranges::find(exports, function.substr(function.find('.') + 1), &runtime::Import::name);
        return found == exports.end() ? nullptr : &*found;
    }

    bool operator==(const Declarations&) const = default;
};

template <class BlockType>
struct ModuleOf : Declarations {
    using Function = FunctionOf<BlockType>;

    IdVector<FunctionId, Function> functions;

    bool has_main() const { return functions[entry].name != no_main; }
    /// Whether it may run without any call in the module.
    bool is_root(FunctionId id) const { return id == entry || export_of(functions[id].name); }
    bool operator==(const ModuleOf&) const = default;
};

using Function = FunctionOf<Block>;
using Module = ModuleOf<Block>;

/// Moves a function into another form of block; `tac`'s part of each block is kept.
template <class To, class From>
FunctionOf<To> with_blocks(FunctionOf<From> from) {
    FunctionOf<To> to{std::move(from.name),
                      from.position,
                      from.integer,
                      from.real,
                      std::move(from.parameters),
                      from.result,
                      std::move(from.values),
                      std::move(from.slots),
                      std::move(from.variables),
                      IdVector<BlockId, To>(from.blocks.size()),
                      std::move(from.order),
                      from.calls};
    for (const BlockId block : to.order) static_cast<Block&>(to[block]) = std::move(static_cast<Block&>(from[block]));
    return to;
}

}  // namespace cminus::tac
