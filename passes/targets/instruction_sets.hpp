// The opcodes and the conventions of each target that has machine code.
#pragma once

#include "ir/mir/instruction_set.hpp"

namespace cminus {

mir::InstructionSets all_instruction_sets();

}  // namespace cminus
