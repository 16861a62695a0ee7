// What the passes in this folder ask of a real machine: a few of its opcodes, and how its assembly is spelled.
#pragma once

#include <set>
#include <string>

#include "ir/mir/mir.hpp"

namespace cminus::native {

using namespace mir;

/// A register's size, and that of a word of a frame.
constexpr Word register_bytes = 8;

enum Trait : unsigned {
    stores = 1,       ///< It reads `r`, and has an effect.
    copies = 2,       ///< It means `r = s`.
    two_address = 4,  ///< It means `r = r op t`, so `s` must first be put in `r`.
    commutative = 8,
    immediate = 16,  ///< Without `t`, it takes the constant `d`.
};

/// A row of a table of opcodes, from its assembly. `{r}`, `{s}` and `{t}` are its registers, `{d}` is its constant and
/// `{a}` its address. Any other name in braces is the machine's own. A `;` parts two instructions.
constexpr OpcodeInfo opcode(std::string_view syntax, unsigned traits = 0, std::string_view name = "") {
    const auto mentions = [&](std::string_view operand) { return syntax.find(operand) != std::string_view::npos; };
    const bool has_address = mentions("{a}");
    return {.name = name.empty() ? syntax.substr(0, syntax.find_first_of(" {")) : name,
            .number = 0,
            .has_address = has_address,
            .writes_r = (traits & stores) == 0,
            .reads_s = has_address || mentions("{s") || (traits & two_address) != 0,
            .reads_t = mentions("{t") || has_address,
            .effect = (traits & stores) != 0 ? OpcodeInfo::Effect::cannot_fault : OpcodeInfo::Effect::none,
            .adds_displacement = (traits & copies) != 0,
            .needs_extended_machine = false,
            .syntax = syntax,
            .has_immediate = (traits & immediate) != 0 || mentions("{d}") || has_address,
            .overwrites_s = (traits & two_address) != 0,
            .commutes = (traits & commutative) != 0};
}

struct CommonOpcodes {
    ByClass<Opcode> move, spill, reload;  ///< Of a whole register.
    ByClass<Opcode> load, store;          ///< Of a word of the program.
    ByClass<Opcode> constant;             ///< `r = d`, where a float is its bits.
    Opcode global_address, slot_address;
    Opcode move_stack;  ///< `r = s + d`, on the stack pointer.
    Opcode use_stack;   ///< Puts `r` in the stack pointer.

    // At the border with C. Null where nothing need be done.
    Opcode int_to_long, long_to_int, low_byte, to_char, widen_real, narrow_real;
    /// Null if a float argument never travels in an integer register.
    Opcode real_to_bits, bits_to_real;
};

/// What is needed to spell the instructions of one function.
struct Spelling {
    const ModuleData& module;
    const NativeFunction& function;
    std::set<Word>& literals;  ///< The constants that the code loads from memory.

    std::string_view name(Register operand) const { return module.target->register_names[operand.number]; }
    /// Such as `table+8`. The operation's symbol must be a global.
    std::string global(const Operation& operation) const;
    std::string literal(Word bits) const;
};

class Isa {
public:
    CommonOpcodes opcodes{};
    std::vector<Opcode> all_opcodes;  ///< For reading code back. No two have the same name.
    Convention convention{};
    RegisterSet reserved = 0;
    int return_address = no_register;  ///< None if a call pushes it.
    std::string_view small_data;       ///< What makes a section's name that of one for small globals: `.sbss`.
    std::string_view loop_alignment;  ///< The directive before a busy loop, if the machine fetches aligned code sooner.

    Register stack_pointer() const { return real(convention.stack_pointer); }

    /// What a name in an opcode's braces stands for.
    virtual std::string operand(std::string_view name, const Operation& operation, const Spelling& spelling) const = 0;

    // Each gives one or more instructions, with `;` between them.
    virtual std::string branch(const Condition& condition, const std::string& label, Reach reach,
                               const Spelling& spelling) const = 0;
    virtual std::string jump(const std::string& label, Reach reach) const = 0;
    /// `real_arguments` is set if the callee may be variadic.
    virtual std::string call(const std::string& symbol, std::optional<int> real_arguments) const = 0;
    /// From a place where the stack may not be aligned.
    virtual std::string call_with_line(const std::string& symbol, std::uint32_t line) const = 0;

protected:
    ~Isa() = default;
};

/// The instruction that puts a constant in a register.
inline Operation make_constant(const Isa& isa, Register r, const Constant& constant, RegisterClass which) {
    const Opcode address = is<SlotId>(constant.symbol) ? isa.opcodes.slot_address : isa.opcodes.global_address;
    const Opcode opcode = is<NoSymbol>(constant.symbol) ? isa.opcodes.constant[which] : address;
    return {.opcode = opcode, .r = r, .d = constant.d, .symbol = constant.symbol};
}

}  // namespace cminus::native
