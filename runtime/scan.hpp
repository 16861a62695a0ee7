// Reads numbers as C's `scanf` does: white space is skipped, and the number ends at the first byte that cannot continue
// it, which is left for the next read. So `12+3` is two numbers. Where there is no number, these throw `Fault`.
#pragma once

#include <string_view>

#include "runtime/arithmetic.hpp"
#include "runtime/input.hpp"

namespace cminus::runtime {

/// `%d`. Like the GNU C library, it keeps the low 32 bits of a number that is too large.
Word scan_integer(Input& input);

/// `%a`, which takes decimal and hexadecimal floats, `inf` and `nan`.
float scan_float(Input& input);

/// `found` is empty at the end of the input.
[[noreturn]] void throw_input_fault(std::string_view wanted, std::string_view found);

}  // namespace cminus::runtime
