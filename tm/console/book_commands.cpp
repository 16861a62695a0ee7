#include <array>

#include "tm/console/commands.hpp"
#include "tm/debug/variables.hpp"

namespace cminus::tm {
namespace {

void go_command(Session& session, Scanner&) {
    const std::uint64_t before = session.cpu.steps;
    const Stop stop = session.go();
    if (session.finished) return;
    if (session.counting) session.say("Number of instructions executed = {}\n", session.cpu.steps - before);
    session.say("{}", stop.report);
}

void step_command(Session& session, Scanner& arguments) {
    Word count = read_step_count(arguments);
    if (count > 0) session.say("{}", session.run([&] { return --count == 0; }).report);
}

void registers_command(Session& session, Scanner&) {
    for (int number = 0; number < register_count; ++number) {
        session.say("{}: {:4}    {}", number, session.cpu.reg[number], number % 4 == 3 ? "\n" : "");
    }
}

void instructions_command(Session& session, Scanner& arguments) {
    list_range(arguments, session.code_cursor, session.cpu.code_words, 1, "Instruction locations?",
               [&](Word address) { session.say("{}\n", session.listing(address)); });
}

void data_command(Session& session, Scanner& arguments) {
    list_range(arguments, session.data_cursor, session.cpu.memory.size(), 1, "Data locations?",
               [&](Word address) { session.say("{:5}: {:5}\n", address, session.cpu.memory.load(address)); });
}

void toggle_setting(Session& session, bool& setting, std::string_view name) {
    setting = !setting;
    session.say("{} now {}.\n", name, setting ? "on" : "off");
}

void help_command(Session& session, Scanner&) {
    const auto list = [&](std::string_view title, std::span<const ConsoleCommand> commands) {
        session.say("{}\n", title);
        for (const ConsoleCommand& command : commands)
            session.say("   {} {:16}{}\n", command.letter, command.synopsis, command.help);
    };
    list("The book's commands:", book_commands());
    list("The debugger's:", debugger_commands());
}

void quit_command(Session& session, Scanner&) {
    session.say("Simulation done.\n");
    session.finished = true;
}

constexpr auto book_command_table = std::to_array<ConsoleCommand>({
    {'g', "", "go, until the program stops", go_command},
    {'s', "[n]", "step n instructions", step_command},
    {'r', "", "show the registers", registers_command},
    {'i', "[b [n]]", "show n instructions from address b", instructions_command},
    {'d', "[b [n]]", "show n data words from address b", data_command},
    {'t', "", "trace each instruction, or stop doing so",
     [](Session& session, Scanner&) { toggle_setting(session, session.tracing, "Tracing"); }},
    {'p', "", "print the number of steps after g, or stop doing so",
     [](Session& session, Scanner&) { toggle_setting(session, session.counting, "Printing instruction count"); }},
    {'c', "", "clear the machine for a new run", [](Session& session, Scanner&) { session.reset(); }},
    {'h', "", "show this help", help_command},
    {'q', "", "quit", quit_command},
});

}  // namespace

std::span<const ConsoleCommand> book_commands() { return book_command_table; }

Word read_step_count(Scanner& arguments) {
    const std::optional<Word> count = arguments.at_end() ? 1 : arguments.number();
    if (!count) throw CommandError("Step count?");
    return *count < 0 ? subtract(0, *count, 64) : *count;
}

void list_range(Scanner& arguments, Word& cursor, Word end, Word usual_count, const char* complaint,
                const std::function<void(Word)>& show) {
    Word count = usual_count;
    if (const std::optional<Word> start = arguments.number()) {
        cursor = *start;
        count = arguments.number().value_or(usual_count);
    }
    if (!arguments.at_end()) throw CommandError(complaint);
    for (; cursor >= 0 && cursor < end && count > 0; --count) show(cursor++);
}

}  // namespace cminus::tm
