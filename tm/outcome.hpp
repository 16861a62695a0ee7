// How a run ends, on an engine or on one of the compiler's interpreters.
#pragma once

#include <cstdint>
#include <optional>
#include <string>

namespace cminus::tm {

enum class FaultKind : std::uint8_t { subscript, zero, input, stack, memory, limit };

/// Interpreters and the host throw this; it never leaves a run.
struct Fault {
    FaultKind kind;
    std::string message;     ///< Contains the word that names the kind.
    std::uint32_t line = 0;  ///< In the source; 0 if unknown.
};

struct Outcome {
    int status = 0;  ///< The program's own exit status, from 0 to 255.
    std::optional<Fault> fault;
    std::uint64_t steps = 0;
};

}  // namespace cminus::tm
