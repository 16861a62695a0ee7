// `--run-each`: runs the program after every pass, on the same input, and blames the first pass that changes what it
// does. Behaviour is the output, the exit status, and the kind and line of a fault.
#pragma once

#include <optional>
#include <string>

#include "driver/compile.hpp"

namespace cminus {

/// A runaway program's output can be any length.
std::string first_lines(const std::string& text, std::size_t most);

/// Such as "ends with status 0".
std::string ending_in_words(const runtime::Outcome& outcome);

class BehaviourGuard {
public:
    /// How it speaks to the user.
    struct Voice {
        std::function<void(const std::string&)> warn;
        bool colour = false;
    };

    /// The compilation's present IR is the first to be run, if it can be.
    BehaviourGuard(const Compilation& compilation, tm::RunOptions options, std::string input, Voice voice);

    /// Throws `PassFailure`, with the pass's diff.
    void after(const PassResult& result);

private:
    struct Behaviour {
        std::string output;
        runtime::Outcome outcome;

        bool ends_in(runtime::FaultKind kind) const { return outcome.fault && outcome.fault->kind == kind; }
        bool cut_short() const { return outcome.is_cut_short(); }
        std::string ending() const { return ending_in_words(outcome); }
    };

    void establish(const AnyIr& ir);
    void compare_only_up_to(Behaviour stray);
    Behaviour observe(const AnyIr& ir, std::uint64_t step_limit) const;
    std::uint64_t expected_steps() const;
    bool agrees(const Behaviour& now) const;
    std::string complaint(const Behaviour& now, const std::string& text, bool comparable) const;
    std::string consult_sanitizer();

    const FrontEnd& front_end_;
    tm::RunOptions options_;
    std::string input_;
    Voice voice_;

    std::optional<Behaviour> expected_;
    bool unspecified_ = false;  ///< Whether anything may follow the expected output.
    std::uint64_t most_steps_ = 0;
    std::optional<typed::Mixed> typed_;  ///< As the sanitizer wants it.
    std::string text_;                   ///< Of the IR that the next pass is given.
};

}  // namespace cminus
