#include "tm/trace/trace.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>
#include <cstdio>

#include "support/files.hpp"
#include "support/options.hpp"
#include "support/terminal.hpp"
#include "support/text.hpp"
#include "tm/engines/drive.hpp"
#include "tm/run.hpp"
#include "tm/trace/chain.hpp"

namespace cminus::tm {
namespace {

void tell(const std::string& text) {
    std::fflush(stdout);
    std::fputs(text.c_str(), stderr);
}

/// The line that holds that place, for a message.
std::string line_at(std::string_view text, std::size_t place) {
    const std::size_t begin = text.substr(0, place).rfind('\n') + 1;
    return printable(text.substr(begin, text.find('\n', begin) - begin));
}

/// Stops the run.
struct WrongOutput {
    std::string message;
};

/// Holds the output, as it grows, against the expected one. White space at the end does not count.
class Comparison {
public:
    explicit Comparison(std::string_view expected) : expected_(expected) {}

    /// Passes the new output on, and throws `WrongOutput` if it differs.
    void check(std::string_view output) {
        const std::size_t start = checked_;
        const std::string_view news = output.substr(start);
        if (news.empty()) return;
        write_file("-", news);
        checked_ = output.size();

        const std::string_view wanted = rest_from(start);
        const std::size_t agreed = std::ranges::mismatch(news, wanted).in1 - news.begin();
        if (agreed == news.size()) return;
        const bool is_all_there = trim(wanted.substr(agreed)).empty();
        if (is_all_there && trim(news.substr(agreed)).empty()) return;
        const std::size_t place = start + agreed;
        const std::string instead =
            is_all_there && agreed == 0 ? "nothing more" : "'" + line_at(expected_, place) + "'";
        throw WrongOutput{fmt::format("line {} of the output is '{}', where {} was expected",
                                      line_number(output, place), line_at(output, place), instead)};
    }

    /// What the program should have gone on to print, if anything.
    std::optional<std::string> missing() const {
        if (trim(rest_from(checked_)).empty()) return std::nullopt;
        return fmt::format("the program stopped before line {} of the output, where '{}' was expected",
                           line_number(expected_, checked_), line_at(expected_, checked_));
    }

private:
    static std::ptrdiff_t line_number(std::string_view text, std::size_t place) {
        return 1 + std::ranges::count(text.substr(0, place), '\n');
    }
    std::string_view rest_from(std::size_t place) const { return expected_.substr(std::min(place, expected_.size())); }

    std::string_view expected_;
    std::size_t checked_ = 0;
};

class Tracer {
public:
    Tracer(Cpu& cpu, const Tracing& tracing, std::string_view file)
        : cpu_(cpu), tracing_(tracing), file_(file), history_(cpu) {
        if (tracing.expected) comparison_.emplace(*tracing.expected);
    }

    int run(std::uint64_t max_steps) {
        try {
            const Outcome outcome = drive(cpu_, max_steps, [&] {
                finish_step(true);
                history_.begin_step();
            });
            const bool last_step_faulted = outcome.fault && outcome.fault->kind != FaultKind::limit;
            finish_step(!last_step_faulted);
            return explain_ending(outcome, last_step_faulted);
        } catch (const WrongOutput& wrong) {
            const Event& last = history_.events().back();
            complain(wrong.message + "; these steps made it", describe_chain(history_, last, cpu_));
            return exit_status::bad_input;
        }
    }

private:
    void finish_step(bool completed) {
        if (history_.events().empty()) return;
        const Event& event = history_.end_step(completed);
        if (tracing_.each_step) tell(describe(event, cpu_));
        if (comparison_) comparison_->check(cpu_.host.output());
    }

    int explain_ending(const Outcome& outcome, bool last_step_faulted) {
        std::fflush(stdout);
        const int status = report(outcome, cpu_.host, file_);
        if (!comparison_) return status;
        const std::optional<std::string> missing = comparison_->missing();
        if (last_step_faulted) {
            tell("these steps led to the fault:\n" + describe_chain(history_, step_to_blame(), cpu_));
        } else if (missing) {
            complain(*missing + "; these were its last steps", describe_last_steps(history_, cpu_));
        }
        return missing && !outcome.fault ? exit_status::bad_input : status;
    }

    /// When there is no instruction to fetch, it is the jump before.
    const Event& step_to_blame() const {
        const std::deque<Event>& events = history_.events();
        return cpu_.is_code(events.back().pc) || events.size() < 2 ? events.back() : events[events.size() - 2];
    }

    void complain(const std::string& message, const std::string& steps) const {
        const std::uint32_t line = cpu_.annotation(cpu_.last_pc).file_line;
        tell(fmt::format("{}{}: wrong output: {}:\n{}", file_, line == 0 ? "" : fmt::format(":{}", line), message,
                         steps));
    }

    Cpu& cpu_;
    const Tracing& tracing_;
    std::string_view file_;
    History history_;
    std::optional<Comparison> comparison_;
};

/// Only a host that is given its whole input lets us see the output.
Host host_for(const RunOptions& options, const Tracing& tracing) {
    if (!tracing.expected) return Host(options);
    if (is_terminal(STDIN_FILENO)) tell("Type the program's input, and then Ctrl-D.\n");
    return {options, read_file("-")};
}

}  // namespace

int run_traced(const Program& program, const RunOptions& options, const Tracing& tracing, std::string_view file) {
    if (options.profile) throw UsageError("--profile cannot be used with --trace or --expect");
    Host host = host_for(options, tracing);
    host.bind(program.machine, program.strings, program.imports);
    Cpu cpu(program, host, memory_sizes(program, options));
    const int status = Tracer(cpu, tracing, file).run(options.max_steps);
    if (options.stats) tell(fmt::format("steps: {}\nsize: {}\n", cpu.steps, program.code.size()));
    return status;
}

}  // namespace cminus::tm
