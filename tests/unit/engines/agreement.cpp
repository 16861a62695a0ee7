// The engines agree on any machine code. RC_PARAMS="max_success=100000" runs more programs.
#include <fmt/format.h>
#include <fmt/ranges.h>
#include <gtest/gtest.h>
#include <rapidcheck.h>

#include "tests/unit/engines/random_program.hpp"
#include "tm/engines/engine.hpp"
#include "tm/run.hpp"
#include "tm/writer.hpp"

namespace cminus::tm {
namespace {

struct Ending {
    std::string state;  ///< All that can be seen of a run.
    std::uint64_t steps;
    bool by_limit;
};

Ending ending(const Program& program, Engine engine, std::uint64_t max_steps, Word code_words,
              bool steps_wanted = true) {
    const RunOptions options{{.data_words = random_data_words, .arguments = {"name", "one"}}, code_words};
    Host host(options, "3 -7 0 12 2147483647 1 5 2.5 x");
    host.bind(program.machine, program.strings, program.imports);
    Cpu cpu(program, host, memory_sizes(program, options));
    const Outcome outcome = run_to_end(cpu, engine, max_steps, steps_wanted);
    std::vector<Word> memory(cpu.memory.size());
    for (Word address = 0; address < cpu.memory.size(); ++address) memory[address] = cpu.memory.load(address);
    return {fmt::format("status {}, {}\nregisters {}\nmemory {}\noutput {}", outcome.status,
                        outcome.fault ? describe(*outcome.fault, "p") : "no fault", fmt::join(cpu.reg, " "),
                        fmt::join(memory, " "), host.output()),
            outcome.steps, outcome.fault && outcome.fault->kind == FaultKind::limit};
}

void check_engines_agree() {
    const auto seed = *rc::gen::noShrink(rc::gen::resize(rc::kNominalSize, rc::gen::arbitrary<std::uint64_t>()));
    const Program program = random_program(seed, *rc::gen::inRange(1, 60));
    const auto max_steps = *rc::gen::resize(rc::kNominalSize, rc::gen::inRange<std::uint64_t>(0, 6000));
    const Word code_words = *rc::gen::element<Word>(0, std::ssize(program.code));
    RC_LOG() << write(program);

    const Ending expected = ending(program, Engine::reference, max_steps, code_words);
    for (const Engine engine : available_engines()) {
        RC_LOG() << "on " << name(engine) << '\n';
        const auto agrees = [&](const Ending& got) {
            RC_ASSERT(got.state == expected.state);
            RC_ASSERT(got.steps == expected.steps);
        };
        agrees(ending(program, engine, max_steps, code_words));
        if (expected.by_limit) continue;
        // Without a limit the JIT makes other code, and other code again if it need not count.
        agrees(ending(program, engine, UINT64_MAX, code_words));
        RC_ASSERT(ending(program, engine, UINT64_MAX, code_words, false).state == expected.state);
    }
}

}  // namespace

TEST(Engines, AgreeOnRandomMachineCode) { EXPECT_TRUE(rc::check(check_engines_agree)); }

}  // namespace cminus::tm
