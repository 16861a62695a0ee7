// The loop that every way of running a whole program shares.
#pragma once

#include <cstdint>
#include <utility>

#include "tm/cpu.hpp"
#include "tm/faults.hpp"

namespace cminus::tm {

/// Calls `before_step` ahead of each `Cpu::step`. It may take steps of its own, but must leave room for that one.
template <class BeforeStep>
Outcome drive(Cpu& cpu, std::uint64_t max_steps, BeforeStep before_step) {
    try {
        while (cpu.steps < max_steps) {
            before_step();
            if (const StepResult result = cpu.step(); result != StepResult::ok) {
                return {cpu.exit_status, diagnose(cpu, result), cpu.steps};
            }
        }
    } catch (Fault& fault) {
        return {0, locate(std::move(fault), cpu, cpu.last_pc), cpu.steps};
    }
    return {0, locate(step_limit_fault(max_steps), cpu, cpu.pc()), cpu.steps};
}

}  // namespace cminus::tm
