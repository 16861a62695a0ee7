// Decides whether a program is compiled right. The typed interpreter says what the program must do, and everything else
// is held against that. It is meant to run in a sandbox, whose notes receive the verdict.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "driver/compile.hpp"
#include "tools/fuzz/sandbox.hpp"
#include "tools/fuzz/tally.hpp"
#include "tools/fuzz/trial.hpp"

namespace cminus::fuzz {

/// Each method gives false once there is a verdict other than `passed`.
class Judge {
public:
    Judge(const Trial& trial, Notes& notes) : trial_(trial), notes_(notes) {}

    /// Comes first. Learns what the program does on each input, and forgets those on which it is unspecified.
    bool learn(const std::vector<std::string>& inputs);

    /// Runs the finished code, and on TM with every engine. Only if it is wrong does it look for the pass to blame.
    bool check_result(const std::string& passes);
    /// Runs the program after every pass, which finds even a fault that later passes hide.
    bool check_each_pass(const std::string& passes);
    /// Gives the optimiser just the room for code that -O0 and then -O1 took, and the book's data memory. Every level
    /// must fit in it, and run there on each input on which -O0 does.
    bool check_fitting();

    bool check_other_compiler();
    /// `c` is the same program in C. Here it is our front end or interpreter that is on trial.
    bool check_with_gcc(const std::string& c);

    Tally& tally() { return tally_; }

private:
    struct Run {
        std::string input;
        std::string behaviour;  ///< The output, and a last line that tells how it ended.
        std::uint64_t steps = 0;
        std::string output;
        int status = 0;
    };

    /// A run of someone else's code.
    struct OtherRun {
        std::string output;
        std::string last_line;  ///< Tells how it ended.
        std::string ending;     ///< If not as it should have, the kind of ending: "a memory fault".
    };

    using Observer = std::function<void(const PassResult&)>;
    std::optional<Compilation> compile_with(const Pipeline& pipeline, const Observer& after);
    bool keeps_to_the_course(const Compilation& compilation, const typed::Mixed& module);
    void learn_run(const typed::Mixed& module, const std::string& input);
    void count_firings(const PassResult& result);
    bool check_output(const Compilation& compilation);
    bool check_program(const tm::Program& program);
    bool check_natively(const std::string& text);
    std::string behaviour_in(const tm::Program& program, const Run& run, Word data_words) const;
    bool check_text(const std::string& code);
    std::optional<OtherRun> run_on_tm(const std::string& code, const Run& run);
    std::optional<OtherRun> run_with_runner(const OtherCompilation& compilation, const Run& run);
    bool agrees(const Run& run, const std::string& behaviour);
    bool fail(Verdict verdict, std::string_view detail);

    const Trial& trial_;
    Notes& notes_;
    std::vector<Run> runs_;
    Tally tally_;
};

/// One line for the verdict and the culprit, and then the details.
std::string describe(const Notes& notes);

}  // namespace cminus::fuzz
