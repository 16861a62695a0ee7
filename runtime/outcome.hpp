// How a run ends, on an engine or on one of the compiler's interpreters.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace cminus::runtime {

enum class FaultKind : std::uint8_t { subscript, zero, input, stack, memory, limit };
inline constexpr std::array<std::string_view, 6> fault_words{"subscript", "zero", "input", "stack", "memory", "limit"};

/// Interpreters and the host throw this; it never leaves a run.
struct Fault {
    FaultKind kind;
    std::string message;          ///< Contains the word that names the kind.
    std::uint32_t line = 0;       ///< In the source; 0 if unknown.
    std::uint32_t file_line = 0;  ///< In the `.tm` file; 0 if unknown.
    std::string detail;           ///< Whole lines that show the machine's state, where there is no source line to show.
};

/// For `--max-steps`.
inline Fault step_limit_fault(std::uint64_t max_steps) {
    return {FaultKind::limit, "the limit of " + std::to_string(max_steps) + " steps was reached"};
}

struct Outcome {
    int status = 0;  ///< The program's own exit status, from 0 to 255.
    std::optional<Fault> fault;
    std::uint64_t steps = 0;

    /// Whether it met a limit. How far a run gets before that depends on the code, and not only on the program.
    bool is_cut_short() const { return fault && (fault->kind == FaultKind::stack || fault->kind == FaultKind::limit); }
};

}  // namespace cminus::runtime
