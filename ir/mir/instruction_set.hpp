// What machine code refers to by pointer, and so must be found by name when it is read back.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "ir/mir/instruction.hpp"

namespace cminus::mir {

struct InstructionSet {
    const Target* target;
    std::vector<Opcode> opcodes;  ///< No two have the same name.
    std::vector<const Convention*> conventions;
};

using InstructionSets = std::span<const InstructionSet>;

/// `c`, `book`, or `flat-5` for the flat one with five arguments in registers.
inline std::string convention_name(const Target& target, const Convention& convention) {
    if (target.isa) return "c";
    return convention.frame_for_every_call ? "book" : "flat-" + std::to_string(convention.arguments.integer.size());
}

inline std::string register_name(const Target& target, int number) {
    return target.register_names.empty() ? "r" + std::to_string(number) : std::string(target.register_names[number]);
}

}  // namespace cminus::mir
