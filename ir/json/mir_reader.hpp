// Reads one function of `mir` from JSON. It makes sure that every name and number stands for something; whether the
// code makes sense is left to the verifier.
#pragma once

#include <map>

#include "ir/json/mir_words.hpp"

namespace cminus::json {

template <class Key>
using NameTable = std::map<std::string, Key, std::less<>>;

/// What a function can name outside itself.
struct MirScope {
    const mir::InstructionSet& set;
    NameTable<GlobalId> globals;
    NameTable<FunctionId> functions;
    NameTable<ImportId> imports;

    int register_number(const Field& in) const;
    RegisterSet registers(const Field& in, const char* key) const;
};

/// Of any stage.
using AnyMirInstruction = mir::InstructionOf<mir::Operation, mir::Check, mir::Call, mir::Move, mir::Spill, mir::Reload,
                                             mir::LoadConstant, mir::MoveStack, mir::ReturnIf>;

class MirFunctionReader {
public:
    /// Reads all but the blocks' contents. Their ids are in the order of the text.
    MirFunctionReader(const MirScope& scope, const Field& in, mir::FunctionData& function);

    AnyMirInstruction instruction(const Field& in);
    mir::Terminator terminator(const Field& in);

private:
    void read_slot(const Field& in);
    void read_value(const Field& in);
    void read_variable(const Field& in);
    void read_native(const Field& in);

    ValueId value(const Field& name);
    mir::Constant constant(const Field& name) const;
    mir::Symbol symbol(const Field& in, std::string_view name) const;
    SlotId slot(const Field& name) const;
    SlotId slot_or_home(const Field& in, ValueId value);

    mir::Register operand(const Field& in);
    mir::Register optional_operand(const Field& in, const char* key);
    mir::Register operand_with_value(const Field& in);
    std::vector<mir::Register> operands(const Field& in, const char* key);

    AnyMirInstruction::Node form(const Field& in);
    mir::Operation operation(const Field& in);
    mir::Call call(const Field& in);
    mir::Condition condition(const Field& in, bool s_is_compared);
    mir::Terminator::Node ending(const Field& in);
    mir::Branch branch(const Field& in);
    mir::Return leave(const Field& in);
    std::vector<mir::Edge> edges(const Field& in, std::size_t count) const;

    const MirScope& scope_;
    mir::FunctionData& function_;
    NameTable<ValueId> values_;
    NameTable<SlotId> slots_;
    NameTable<BlockId> blocks_;
};

/// A name that can stand in assembly and in a `.tm` file as it is.
const std::string& plain_name(const Field& in);

/// An offset in data or in a frame, or 0 if there is none. It is small enough that no sum of them can overflow.
Word offset_in(const Field& in, const char* key);

float frequency_in(const Field& in);

template <class Key>
void declare(NameTable<Key>& table, const Field& name) {
    const bool is_new = table.emplace(name.text(), Key(table.size())).second;
    if (!is_new) name.refuse_text("is declared twice");
}

template <class Key>
Key look_up(const NameTable<Key>& table, const Field& name, std::string_view what) {
    const auto found = table.find(name.text());
    if (found == table.end()) name.refuse_text("is no " + std::string(what));
    return found->second;
}

}  // namespace cminus::json
