// What the console's commands work on, and the one loop by which they all run the program.
#pragma once

#include <fmt/format.h>

#include <functional>
#include <optional>
#include <string>

#include "tm/console/console.hpp"
#include "tm/debug/symbols.hpp"
#include "tm/debug/traps.hpp"

namespace cminus::tm {

struct Stop {
    /// False if the program stopped, or was stopped, before the command had gone as far as it wanted.
    bool arrived;
    std::string report;  ///< Whole lines.
};

class Session {
public:
    Session(const Program& program, Host& host, const RunOptions& options, const Terminal& terminal);

    template <class... Arguments>
    void say(fmt::format_string<Arguments...> format, Arguments&&... arguments) {
        cpu.host.write_text(fmt::format(format, std::forward<Arguments>(arguments)...));
    }

    /// Sets `finished` at the end of the input.
    std::optional<std::string> ask(std::string_view prompt);

    /// Runs until the program stops, or a trap stops it.
    Stop go();
    /// Takes one step or more, until `arrived` says so.
    Stop run(const std::function<bool()>& arrived);
    Stop run_backward(const std::function<bool()>& arrived);
    void reset();

    /// The book's form, without the newline.
    std::string listing(Word address) const;
    /// With the file's comment, as a whole line.
    std::string commented_listing(Word address) const;
    /// Such as "gcd at gcd.cm:4", or empty.
    std::string source_position(Word address) const;
    /// The source line, if it is known, and the instruction.
    std::string location(Word address) const;

    Cpu cpu;
    Recorder recorder;
    Symbols symbols;
    Traps traps;

    Word code_cursor = 0, data_cursor = 0;
    bool tracing = false, counting = false, finished = false;
    /// Why the latest step failed, if it did. The pc has then moved on from the instruction to blame.
    std::optional<Fault> fault;

private:
    /// Gives the report if the program stops.
    std::optional<std::string> step();
    std::optional<Word> ask_for_input(Opcode opcode);
    std::string result_words(StepResult result) const;
    /// The extended machine may leave its output in the middle of a line, where our words must not go.
    void end_program_line();
    Stop repeat(const std::function<std::optional<std::string>()>& move, const std::function<bool()>& arrived);
    bool interrupted() const { return terminal_.interrupted && *terminal_.interrupted; }

    const Terminal& terminal_;
    const RunOptions& options_;
    bool program_wrote_ = false;
    bool started_ = false;  ///< Whether any command has run the program since the last reset.
};

}  // namespace cminus::tm
