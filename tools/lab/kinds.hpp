// Where the steps of our TM code go. Each instruction is of one kind, told by its opcode and by what `cminus` has
// written about it in the file.
#pragma once

#include <array>
#include <cstdint>
#include <string>
#include <string_view>

namespace cminus::lab {

enum class Kind : std::uint8_t { checks, spills, calls, jumps, constants, moves, memory, computing };

inline constexpr std::array kind_names{"checks",    "spills", "calls",  "jumps",
                                       "constants", "moves",  "memory", "computing"};

using StepsByKind = std::array<std::uint64_t, kind_names.size()>;

/// `listing` holds what `tm --profile=listing` wrote for a run of this code.
StepsByKind count_kinds(const std::string& code, std::string_view listing);

}  // namespace cminus::lab
