// Turns the way that a step ended into a fault that a person can act on.
#pragma once

#include <cstdint>
#include <optional>

#include "runtime/outcome.hpp"
#include "tm/cpu.hpp"

namespace cminus::tm {

/// Empty if the latest step, which ended with `result`, was no fault.
std::optional<Fault> diagnose(const Cpu& cpu, StepResult result);

/// Adds the line of the instruction at `address` and, if that has no source line, the machine's state.
Fault locate(Fault fault, const Cpu& cpu, Word address);

}  // namespace cminus::tm
