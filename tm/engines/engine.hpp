// How the engines share the work. A fast engine runs only the easy instructions, and stops just before anything else:
// input, output, a fault, a jump out of the program, or a stretch of code that would pass the step limit. `Cpu::step`
// then runs that one instruction, and the fast engine goes on. So all that is subtle is written once, and the engines
// cannot differ on it.
#pragma once

#include <cstdint>
#include <memory>

#include "runtime/outcome.hpp"
#include "tm/cpu.hpp"

namespace cminus::tm {

/// How much of a fast engine's counting matters. It may do more.
enum class Counting : std::uint8_t { none, steps, up_to_limit };

class FastEngine {
public:
    virtual ~FastEngine() = default;

    /// Takes at most `budget` steps, perhaps none, and gives what is left of the budget. The pc is in the program.
    virtual std::int64_t advance(std::int64_t budget) = 0;
};

/// Runs until the program stops or has taken `max_steps` steps in all. Unless `steps_wanted`, the outcome's count
/// may be too low.
Outcome run_to_end(Cpu& cpu, Engine engine, std::uint64_t max_steps, bool steps_wanted);

}  // namespace cminus::tm
