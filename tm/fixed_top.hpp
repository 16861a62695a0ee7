// Word 0 tells a program where data memory ends. Some compilers use that, and also the book's 1023 as a fixed address.
// Their code works in 1,024 words and quietly goes wrong in more, so it is worth a warning.
#pragma once

#include <optional>

#include "tm/program.hpp"

namespace cminus::tm {

/// Tries the first steps of a program for the classic machine, with 1 for every input. It gives the address of an
/// instruction that loads a word that was never stored, though in 1,024 words it would have been.
/// The program must have no initial data, since the trial has only a small memory.
std::optional<Word> find_use_of_fixed_top(const Program& program);

}  // namespace cminus::tm
