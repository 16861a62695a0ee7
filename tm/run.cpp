#include "tm/run.hpp"

#include <fmt/format.h>

#include <array>
#include <cstdio>

#include "support/files.hpp"
#include "support/options.hpp"
#include "support/text.hpp"
#include "tm/cpu.hpp"
#include "tm/engines/engine.hpp"
#include "tm/profile/profile.hpp"

namespace cminus::tm {
namespace {

void write_profile(const Profile& profile, const Program& program, const RunOptions& options, std::string_view file) {
    const std::string text = options.profile == ProfileFormat::summary   ? summarise(profile, program)
                             : options.profile == ProfileFormat::listing ? annotate(profile, program)
                                                                         : to_callgrind(profile, program, file);
    if (options.profile_path.empty()) {
        std::fputs(text.c_str(), stderr);
    } else {
        write_file(options.profile_path, text);
    }
}

Outcome run_plainly(const Program& program, Host& host, const RunOptions& options, bool steps_wanted) {
    host.bind(program.machine, program.strings, program.imports);
    Cpu cpu(program, host, memory_sizes(program, options));
    return run_to_end(cpu, options.engine.value_or(available_engines().back()), options.max_steps, steps_wanted);
}

}  // namespace

std::vector<Engine> available_engines() {
#ifdef CMINUS_HAS_JIT
    return {Engine::reference, Engine::threaded, Engine::jit};
#else
    return {Engine::reference, Engine::threaded};
#endif
}

std::string_view name(Engine engine) {
    constexpr std::array<std::string_view, 3> names{"reference", "threaded", "jit"};
    return names[static_cast<std::size_t>(engine)];
}

Outcome run(const Program& program, Host& host, const RunOptions& options) {
    return run_plainly(program, host, options, true);
}

std::vector<std::uint64_t> count_executions(const Program& program, Host& host, const RunOptions& options) {
    return run_profiled(program, host, options).executions;
}

std::string describe(const Fault& fault, std::string_view file) {
    const std::uint32_t line = fault.line ? fault.line : fault.file_line;
    return fmt::format("{}{}: run-time error: {}\n{}", file, line ? fmt::format(":{}", line) : "", fault.message,
                       fault.detail);
}

int report(const Outcome& outcome, Host& host, std::string_view file) {
    if (!host.flush()) throw FileError("cannot write standard output");
    std::fputs(host.timer_report().c_str(), stderr);
    if (!outcome.fault) return outcome.status;
    std::fputs(describe(*outcome.fault, file).c_str(), stderr);
    return exit_status::fault;
}

int run_and_report(const Program& program, const RunOptions& options, std::string_view file) {
    constexpr std::size_t longest_path = 4096;
    if (overwrites(options.profile_path, std::string(file)))
        throw UsageError("the profile would overwrite the program");
    if (overwrites(options.profile_path, "-")) throw UsageError("the profile would overwrite the program's input");
    Host host(options);
    const Profile profile = options.profile ? run_profiled(program, host, options) : Profile{};
    const Outcome outcome = options.profile ? profile.outcome : run_plainly(program, host, options, options.stats);
    const bool in_source = outcome.fault && outcome.fault->line && !program.source_name.empty();
    const int status = report(outcome, host, printable(in_source ? program.source_name : file, longest_path));
    if (options.stats)
        std::fputs(fmt::format("steps: {}\nsize: {}\n", outcome.steps, program.code.size()).c_str(), stderr);
    if (options.profile) write_profile(profile, program, options, file);
    return status;
}

}  // namespace cminus::tm
