// The world outside a running program: its input, output, arguments, strings and C functions. The engines and the
// compiler's interpreters all go through it, so they cannot differ on a format or a fault.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "runtime/data_view.hpp"
#include "runtime/interface.hpp"
#include "runtime/outcome.hpp"

namespace cminus::runtime {

struct RunOptions {
    std::uint64_t max_steps = UINT64_MAX;
    Word data_words = 0;                 ///< 0: the default, or more if the program asks.
    std::vector<std::string> arguments;  ///< The program's name first.
    std::vector<Word> memory_arguments;  ///< For data words 1 and up.
    std::vector<std::string> libraries;  ///< From `--link`.
};

/// Thrown when the program calls C's `exit`; whoever runs the program catches it.
struct ExitRequest {
    int status;
};

/// Thrown at the end of the input, after `Host::expect_more_input`.
struct InputWanted {};

/// Every reading function, and any that takes an address, throws `Fault`.
class Host {
public:
    /// On the process's standard input and output.
    explicit Host(const RunOptions& options);
    /// Reads `input`, and collects what is written for `output()`.
    Host(const RunOptions& options, std::string input);
    ~Host();

    /// Call before the run. Throws `InputError` for an import that is not allowed or not found, and
    /// `FileError` for a library that cannot be opened.
    void bind(Machine machine, const std::vector<std::string>& strings, const std::vector<Import>& imports);

    /// The input that was given is only its start, so reading past it throws `InputWanted`.
    void expect_more_input();

    /// For the console, which shares the program's input. Empty at the end of the input.
    std::optional<std::string> read_line();
    void write_text(std::string_view text);
    /// Writes a newline if the output so far ends in the middle of a line.
    void finish_line();
    /// For the debugger. Empty if there is no such string.
    std::optional<std::string_view> string_at(Word address) const;

    Word read_integer(int bits);
    Word read_character();
    /// A float is its bits.
    Word read_real(int real_bits);

    void write_integer(Word value);
    void write_character(Word value);
    void write_real(Word value, int real_bits);
    void write_string(Word address);

    const std::vector<Word>& memory_arguments() const;
    Word argument_count() const;
    Word argument(Word index);

    /// `arguments` has one word for each scalar parameter and two for each array, which lies in `memory`.
    Word call(std::size_t import, std::span<const Word> arguments, DataView memory);

    /// What SysY's timers measured, for standard error at the end of the run. Empty if there were none.
    std::string timer_report() const;

    /// False if some output could not be written.
    bool flush();
    std::string_view output() const;

private:
    struct State;
    std::unique_ptr<State> state_;
};

}  // namespace cminus::runtime
