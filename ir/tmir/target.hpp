// The Tiny Machine as a target: its opcodes, registers and costs, and its two ways of laying out memory.
#pragma once

#include <array>

#include "ir/mir/mir.hpp"
#include "tm/opcode.hpp"

namespace cminus::tmir {

using namespace mir;

constexpr OpcodeInfo describe(tm::Opcode opcode) {
    using enum tm::Opcode;
    using Effect = OpcodeInfo::Effect;
    const tm::OpcodeInfo& row = tm::info(opcode);
    const bool only_computes = opcode == ADD || opcode == SUB || opcode == MUL || opcode == LD || opcode == LDA ||
                               opcode == LDC || (opcode >= ADDF && opcode <= FTOI);
    const Effect effect = opcode == ST || opcode == OUT ? Effect::cannot_fault : Effect::may_fault;
    return {.name = row.name,
            .number = static_cast<int>(opcode),
            .has_address = row.form == tm::Form::address,
            .writes_r = row.writes_r(),
            .reads_s = row.reads_s(),
            .reads_t = row.reads_t(),
            .effect = only_computes ? Effect::none : effect,
            .adds_displacement = opcode == LDA,
            .needs_extended_machine = !row.classic};
}

// `LD` and the rest, as opcodes of `mir`.
#define X(name, form, classic, roles)                                     \
    inline constexpr OpcodeInfo name##_info = describe(tm::Opcode::name); \
    inline constexpr Opcode name = &name##_info;
CMINUS_TM_OPCODES(X)
#undef X

constexpr tm::Opcode encoding_of(Opcode opcode) { return static_cast<tm::Opcode>(opcode->number); }

/// The jump that is taken if a register stands in this relation to zero.
constexpr Opcode jump_if(Relation relation) {
    return std::array{JLT, JLE, JGT, JGE, JEQ, JNE}[static_cast<std::size_t>(relation)];
}

/// Floats are words like any other, and the last register is the program counter.
inline constexpr Target tiny_machine{
    .name = "tm",
    .register_count = tm::pc_register,
    .registers = {.integer = only(tm::pc_register) - 1},
    .fewest_registers = 3,  // An exact comparison reads two operands and their difference.
    .address_units_per_word = 1,
    .returns_anywhere = true,
    .branch_names = {"JLT", "JLE", "JGT", "JGE", "JEQ", "JNE"},
    .costs = {.constant_operand = 1,
              .remainder = 2,
              .comparison_as_value = 4,
              .branch_on_two_values = 2,
              .address_not_fixed = 1,
              .lower_check = 1,
              .upper_check = 2,
              .call = 3},
    .has_remainder = [](const runtime::Machine& machine, std::optional<Word>) { return machine.extended; }};

constexpr Register fp = real(5), gp = real(6);  // In the book's layout.
constexpr Register sp = real(6);                // In the flat one.

/// Globals at the top of memory, under `gp`, and a stack that grows down from them, under `fp`.
inline constexpr Convention book_convention{.result = {0, no_register},
                                            .link = 0,
                                            .stack_pointer = fp.number,
                                            .slots_go_down = true,
                                            .frame_for_every_call = true};

/// The caller's `fp` and the return address, which come before the parameters.
constexpr Word book_frame_header = 2;

inline constexpr std::array flat_argument_registers{0, 1, 2, 3, 4};

/// Globals and static frames at fixed low addresses, and above them a stack for recursion that grows up. The return
/// address travels in the register after the arguments.
template <int Arguments>
inline constexpr Convention flat_convention_with{
    .arguments = {.integer = std::span(flat_argument_registers).first(Arguments)},
    .result = {0, no_register},
    .link = Arguments,
    .stack_pointer = sp.number,
    .slots_go_down = false,
    .frame_for_every_call = false};

inline constexpr const Convention& flat_convention = flat_convention_with<5>;

/// The one that keeps to the first `count` registers.
inline const Convention& flat_convention_within(Word count) {
    if (count <= 3) return flat_convention_with<2>;
    if (count == 4) return flat_convention_with<3>;
    return count == 5 ? flat_convention_with<4> : flat_convention;
}

inline bool has_book_layout(const ModuleData& module) { return module.convention == &book_convention; }

/// The register that a symbol's address is counted from, or none if the address is fixed.
inline Register base_of(const ModuleData& module, const FunctionData& function, const Symbol& symbol) {
    if (is<GlobalId>(symbol)) return has_book_layout(module) ? gp : Register{};
    const bool in_frame = is<SlotId>(symbol) || is<Outgoing>(symbol);
    return in_frame && function.stacked ? real(module.convention->stack_pointer) : Register{};
}

}  // namespace cminus::tmir
