// The interactive console of the book's simulator, with a debugger on the letters that the book leaves free.
#pragma once

#include <atomic>
#include <functional>
#include <optional>
#include <string>
#include <string_view>

#include "tm/loader.hpp"
#include "tm/run_options.hpp"

namespace cminus::tm {

/// How the console meets a person. Without these it is driven by the host's input, as a script would drive it.
struct Terminal {
    /// Shows the prompt and reads a line. Empty at the end of the input.
    std::function<std::optional<std::string>(std::string_view prompt)> read_line;
    /// Set from outside, by Ctrl-C, to stop a running command.
    std::atomic<bool>* interrupted = nullptr;
};

/// Returns at `q` or at the end of the input. Everything is written through the host. Throws as `run` does.
void run_console(const Program& loaded, Host& host, const RunOptions& options, const Terminal& terminal = {});

/// The line by which the book's simulator reports the error.
std::string in_book_words(const LoadError& error);

}  // namespace cminus::tm
