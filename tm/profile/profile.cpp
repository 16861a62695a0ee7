#include "tm/profile/profile.hpp"

#include "tm/engines/drive.hpp"

namespace cminus::tm {
namespace {

/// Charges each call with the steps until its return. Subtracting the time of the call and adding that of the return
/// leaves only the call's identity to be kept on the stack.
class CallTimer {
public:
    CallTimer(const Cpu& cpu, Profile& profile) : cpu_(cpu), profile_(profile) {}

    void after_step() {
        const Transfer transfer = cpu_.last_transfer();
        if (transfer == Transfer::returns) {
            // A return also ends the calls that handed over to this one.
            while (!open_.empty() && end_call()) continue;
        } else if (transfer != Transfer::none) {
            begin_call(transfer == Transfer::tail_call);
        }
    }

    void end_all() {
        while (!open_.empty()) end_call();
    }

private:
    struct OpenCall {
        CallCost* cost;
        bool is_tail;
    };

    void begin_call(bool is_tail) {
        CallCost& cost = profile_.calls[{cpu_.last_pc, cpu_.pc()}];
        ++cost.calls;
        // A program may call for ever without returning. Past this depth the innermost call is cut short.
        if (open_.size() == default_data_words) is_tail &= end_call();
        cost.steps -= cpu_.steps;
        open_.push_back({&cost, is_tail});
    }

    /// Gives whether it was a tail call.
    bool end_call() {
        const OpenCall call = open_.back();
        open_.pop_back();
        call.cost->steps += cpu_.steps;
        return call.is_tail;
    }

    const Cpu& cpu_;
    Profile& profile_;
    std::vector<OpenCall> open_;
};

}  // namespace

Profile run_profiled(const Program& program, Host& host, const RunOptions& options) {
    host.bind(program.machine, program.strings, program.imports);
    Cpu cpu(program, host, memory_sizes(program, options));
    Profile profile{.executions = std::vector<std::uint64_t>(program.code.size())};
    CallTimer timer(cpu, profile);
    profile.outcome = drive(cpu, options.max_steps, [&] {
        if (cpu.steps > 0) timer.after_step();
        if (static_cast<std::size_t>(cpu.pc()) < profile.executions.size()) ++profile.executions[cpu.pc()];
    });
    timer.end_all();
    return profile;
}

}  // namespace cminus::tm
