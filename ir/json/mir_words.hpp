// The words for the parts of `mir`, in the order of their enumerators, and what its readers and writers share.
#pragma once

#include <array>

#include "ir/json/field.hpp"
#include "ir/mir/instruction_set.hpp"

namespace cminus::json {

/// The version follows what the program asks of its host, as that of `.tm` does.
constexpr int newest_mir_version = 2;

inline constexpr std::array stage_words{"selected", "laid_out", "allocated", "framed"};
inline constexpr std::array class_words{"integer", "real"};
inline constexpr std::array origin_words{"program", "move", "spill", "reload", "push_frame", "pop_frame", "save"};
inline constexpr std::array operand_words{"words", "unsigned", "stack_limit"};
inline constexpr std::array way_words{"push", "pop", "start"};
inline constexpr std::array reach_words{"branch", "jump", "long_jump"};

template <class Words, class Enum>
std::string_view word_for(const Words& words, Enum value) {
    return words[static_cast<std::size_t>(value)];
}

/// The IR must be `mir`. Leaves out every function but the named one, unless the name is empty.
void add_mir(Json& document, const AnyIr& ir, std::string_view function);

/// Not yet verified.
AnyIr read_mir(const Field& root, mir::InstructionSets sets);

/// Refuses a version that is too new, and a target that has no machine code.
const mir::InstructionSet& instruction_set_of(const Field& root, mir::InstructionSets sets);

/// The keys of the instruction that a line of a dump shows. Throws `tac::Malformed`.
Json parse_mir_instruction(std::string_view line, const Target& target);

/// The same for one register, such as `r1:sum`.
Json parse_mir_register(std::string_view word, const Target& target);

}  // namespace cminus::json
