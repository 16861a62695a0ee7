// Turns the way that a step ended into a fault that a person can act on.
#pragma once

#include <cstdint>
#include <optional>

#include "tm/cpu.hpp"
#include "tm/outcome.hpp"

namespace cminus::tm {

/// Empty if the latest step, which ended with `result`, was no fault.
std::optional<Fault> diagnose(const Cpu& cpu, StepResult result);

/// For `--max-steps`, on an engine or an interpreter.
Fault step_limit_fault(std::uint64_t max_steps);

/// Adds the line of the instruction at `address` and, if that has no source line, the machine's state.
Fault locate(Fault fault, const Cpu& cpu, Word address);

}  // namespace cminus::tm
