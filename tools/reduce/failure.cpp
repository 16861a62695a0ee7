#include "tools/reduce/failure.hpp"

#include "driver/large_stack.hpp"
#include "tools/fuzz/judge.hpp"

namespace cminus::reduce {
namespace {

/// Once the judge has learnt what the program does, `then` may check it.
template <class Then>
fuzz::Sandbox judge_in_sandbox(const fuzz::Trial& trial, Then then) {
    const auto judge_it = [&](fuzz::Notes& notes) {
        fuzz::Judge judge(trial, notes);
        if (judge.learn({trial.input})) then(judge);
    };
    return {[&](fuzz::Notes& notes) { on_large_stack([&] { judge_it(notes); }); }, Seconds(trial.timeout)};
}

}  // namespace

Failure find_failure(const fuzz::Trial& trial, const fuzz::Vocabulary& vocabulary) {
    fuzz::Sandbox sandbox = judge_in_sandbox(trial, [&](fuzz::Judge& judge) {
        trial.compiler.empty() ? judge.check_each_pass(trial.passes) : judge.check_other_compiler();
    });
    const fuzz::Notes& notes = sandbox.notes();
    return {.verdict = notes.verdict,
            .cause = {notes, vocabulary},
            .instance = notes.instance.str(),
            .liberties = notes.liberties,
            .description = describe(notes),
            .steps = notes.steps,
            .valid = notes.steps > 0};
}

Meaning meaning_of(const fuzz::Trial& trial) {
    fuzz::Sandbox sandbox = judge_in_sandbox(trial, [](fuzz::Judge&) {});
    const fuzz::Notes& notes = sandbox.notes();
    return {notes.verdict == fuzz::Verdict::passed, notes.output.str()};
}

}  // namespace cminus::reduce
