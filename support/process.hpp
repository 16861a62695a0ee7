// The one way to run another program. No shell is involved, so an argument is only ever an argument, and a program
// that hangs or floods its output is stopped together with everything that it started.
#pragma once

#include <chrono>
#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <functional>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "support/words.hpp"

namespace cminus {

using Seconds = std::chrono::duration<double>;

struct Command {
    std::vector<std::string> arguments;  ///< The program first. A name with no `/` is looked for in PATH.
    std::string_view input;              ///< All of its standard input.
    std::filesystem::path directory;     ///< Where it runs; empty for here.
    Seconds timeout{30};
    std::size_t max_output = std::size_t{64} << 20;  ///< In bytes, for each of its two streams.
    std::vector<std::string> environment;            ///< As `NAME=VALUE`. If empty, it is ours.
    /// Asked again and again, with the process's id. To have it stopped, it names a limit: "512 MB of memory".
    std::function<std::string(int)> limit_passed;
};

enum class Ending : std::uint8_t { exited, signalled, timed_out, flooded, not_started, over_limit };

struct ProcessResult {
    Ending ending = Ending::exited;
    int code = 0;  ///< The exit status, the signal, or the `errno` that kept it from starting.
    std::string out;
    std::string err;
    Seconds elapsed{0};
    Seconds processor_time{0};  ///< With that of its children. Other work on the machine hardly disturbs it.
    std::string limit;          ///< The one that it passed.

    bool exited_with(int status) const { return ending == Ending::exited && code == status; }
    bool succeeded() const { return exited_with(0); }
    /// Completes a sentence about the program: "exited with status 1", "timed out after 10 s".
    std::string describe() const;
};

/// Thread-safe. A failure to start is a result like any other, and its `err` may hold a hint. Throws
/// `Interrupted` after Ctrl-C.
ProcessResult run_process(const Command& command);

/// Our environment, with the folder at the end of a variable such as PATH.
std::vector<std::string> environment_with_path(std::string_view variable, const std::filesystem::path& folder);

class ChildProcess;

/// A program that may stay once it has answered, which saves starting it again. Its first input is its standard input,
/// which ends as usual. The rest come on another descriptor.
class Conversation {
public:
    static constexpr int further_input = 100;
    /// Whether the output so far is a whole answer from a program that stays.
    using IsAnswer = bool (*)(std::string_view);

    Conversation();
    Conversation(const Conversation&) = delete;
    Conversation& operator=(const Conversation&) = delete;
    /// Ends the further input, and waits for the program to end.
    ~Conversation();

    /// Both are as `run_process`, but return as soon as there is an answer, as if the program had then succeeded.
    ProcessResult start(const Command& command, IsAnswer is_answer);
    ProcessResult go_on(const Command& command, IsAnswer is_answer);

    bool is_open() const { return child_ != nullptr; }

private:
    ProcessResult listen(IsAnswer is_answer);

    std::unique_ptr<ChildProcess> child_;
};

}  // namespace cminus
