#include "tm/engines/engine.hpp"

#include <algorithm>

#include "tm/engines/drive.hpp"
#include "tm/engines/jit/jit.hpp"
#include "tm/engines/threaded/threaded.hpp"

namespace cminus::tm {
namespace {

/// Years of running, and far from overflowing.
constexpr std::uint64_t largest_budget = std::uint64_t{1} << 56;

std::unique_ptr<FastEngine> make_fast_engine(Cpu& cpu, [[maybe_unused]] Engine engine,
                                             [[maybe_unused]] Counting counting) {
#ifdef CMINUS_HAS_JIT
    if (engine == Engine::jit) {
        if (auto jit = make_jit_engine(cpu, counting)) return jit;
    }
#endif
    return make_threaded_engine(cpu);
}

}  // namespace

Outcome run_to_end(Cpu& cpu, Engine engine, std::uint64_t max_steps, bool steps_wanted) {
    if (engine == Engine::reference) return drive(cpu, max_steps, [] {});
    const Counting counting = max_steps < largest_budget ? Counting::up_to_limit
                              : steps_wanted             ? Counting::steps
                                                         : Counting::none;
    const std::unique_ptr<FastEngine> fast = make_fast_engine(cpu, engine, counting);
    return drive(cpu, max_steps, [&] {
        if (cpu.pc() < 0 || cpu.pc() >= std::ssize(cpu.program.code)) return;
        const auto budget = static_cast<std::int64_t>(std::min(max_steps - cpu.steps - 1, largest_budget));
        cpu.steps += budget - fast->advance(budget);
        // This matters only if the next fetch fails, and a fast engine gets there only by running off the end.
        if (cpu.pc() == std::ssize(cpu.program.code)) cpu.last_pc = cpu.pc() - 1;
    });
}

}  // namespace cminus::tm
