// The console's commands. A command is named by its first letter, and reads its own arguments.
#pragma once

#include <span>
#include <string_view>

#include "tm/console/session.hpp"
#include "tm/format/scanner.hpp"

namespace cminus::tm {

struct ConsoleCommand {
    char letter;
    std::string_view synopsis, help;
    /// May throw `CommandError`.
    void (*run)(Session&, Scanner& arguments);
};

/// Scripts match the output of these, so it is exactly the book's.
std::span<const ConsoleCommand> book_commands();
std::span<const ConsoleCommand> debugger_commands();

/// `[n]`, which is 1 if left out.
Word read_step_count(Scanner& arguments);

/// Reads `[b [n]]`, and calls `show` for n addresses from b or the cursor, as far as `end`. Moves the cursor past them.
void list_range(Scanner& arguments, Word& cursor, Word end, Word usual_count, const char* complaint,
                const std::function<void(Word)>& show);

}  // namespace cminus::tm
