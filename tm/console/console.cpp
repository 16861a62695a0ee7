#include "tm/console/console.hpp"

#include "tm/console/calls.hpp"
#include "tm/console/commands.hpp"
#include "tm/debug/variables.hpp"

namespace cminus::tm {
namespace {

void obey(Session& session, std::string_view line) {
    Scanner scanner(line);
    const std::string_view word = scanner.word();
    if (word.empty()) return;
    for (const std::span<const ConsoleCommand> commands : {book_commands(), debugger_commands()}) {
        for (const ConsoleCommand& command : commands) {
            if (command.letter == word[0]) return command.run(session, scanner);
        }
    }
    throw CommandError(fmt::format("Command {} unknown.", word[0]));
}

}  // namespace

void run_console(const Program& loaded, Host& host, const RunOptions& options, const Terminal& terminal) {
    const Program program = without_start_up_lines(loaded);
    Session session(program, host, options, terminal);
    session.reset();
    session.say("TM  simulation (enter h for help)...\n");
    while (!session.finished) {
        try {
            if (const std::optional<std::string> line = session.ask("Enter command: ")) obey(session, *line);
        } catch (const CommandError& error) {
            session.say("{}\n", error.what());
        }
    }
    host.finish_line();
}

std::string in_book_words(const LoadError& error) {
    const bool book_has_it = error.title != bad_directive_title;
    return fmt::format("Line {}{}   {}{}\n", error.line,
                       error.address ? fmt::format(" (Instruction {})", *error.address) : "", error.title,
                       book_has_it ? "" : ": " + error.explanation);
}

}  // namespace cminus::tm
