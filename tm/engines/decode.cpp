#include "tm/engines/decode.hpp"

#include <array>

#include "tm/floats.hpp"

namespace cminus::tm {
namespace {

Action action_of(Opcode opcode) {
    switch (opcode) {
        case Opcode::LDA:
        case Opcode::LDC: return Action::set;
        case Opcode::LD: return Action::load;
        case Opcode::ST: return Action::store;
        case Opcode::ADD: return Action::add;
        case Opcode::SUB: return Action::subtract;
        case Opcode::MUL: return Action::multiply;
        case Opcode::DIV: return Action::divide;
        case Opcode::MOD: return Action::remainder;
        default: break;
    }
    if (is_conditional_jump(opcode)) return Action::branch_via;
    return is_float_operation(opcode) ? Action::real : Action::leave;
}

Decoded decode_registers(Decoded op) {
    if (!info(op.opcode).reads_t()) op.t = op.s;
    if (op.r == pc_register || op.s == pc_register || op.t == pc_register) op.action = Action::leave;
    return op;
}

/// `next` is what the pc reads as.
Decoded decode_address(Decoded op, Word next, const Cpu& cpu) {
    if (op.opcode == Opcode::LDC) {
        op.s = no_base;
    } else if (op.s == pc_register) {
        op.d = add(op.d, next, cpu.bits());
    }
    const bool fixed = op.s == no_base;
    if (fixed && (op.action == Action::load || op.action == Action::store) && !cpu.memory.contains(op.d)) return {};

    if (op.r == pc_register && op.action == Action::load) op.action = Action::jump_loaded;
    if (op.r == pc_register && op.action == Action::set) op.action = Action::jump_via;
    if (op.r == pc_register && op.action == Action::branch_via) {
        if (!is_taken_on_positive(op.opcode)) return {.action = Action::set};  // Adds 0 to register 0.
        op.action = Action::jump_via;
    }
    if (fixed && op.d >= 0 && op.d < std::ssize(cpu.program.code)) {
        if (op.action == Action::jump_via) op.action = Action::jump;
        if (op.action == Action::branch_via) op.action = Action::branch;
    }
    return op;
}

}  // namespace

std::vector<Decoded> decode(const Cpu& cpu) {
    std::vector<Decoded> ops;
    ops.reserve(cpu.program.code.size() + 1);
    for (const Instruction& from : cpu.program.code) {
        const Decoded op{action_of(from.opcode), from.opcode, from.r, from.s, from.t, from.d};
        const bool has_address = info(op.opcode).form == Form::address;
        ops.push_back(has_address ? decode_address(op, std::ssize(ops) + 1, cpu) : decode_registers(op));
    }
    ops.emplace_back();
    return ops;
}

Opcode opposite(Opcode condition) {
    constexpr std::array opposites{Opcode::JGE, Opcode::JGT, Opcode::JLE, Opcode::JLT, Opcode::JNE, Opcode::JEQ};
    return opposites[static_cast<int>(condition) - static_cast<int>(Opcode::JLT)];
}

Range taken_values(Opcode opcode, int bits) {
    switch (opcode) {
        case Opcode::JLT: return {smallest_word(bits), -1};
        case Opcode::JLE: return {smallest_word(bits), 0};
        case Opcode::JGT: return {1, largest_word(bits)};
        case Opcode::JGE: return {0, largest_word(bits)};
        case Opcode::JEQ: return {0, 0};
        default: return {1, -1};
    }
}

}  // namespace cminus::tm
