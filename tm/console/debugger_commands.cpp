#include <algorithm>
#include <array>
#include <ranges>
#include <string>

#include "support/suggest.hpp"
#include "support/text.hpp"
#include "tm/console/calls.hpp"
#include "tm/console/commands.hpp"
#include "tm/console/frame_picture.hpp"
#include "tm/debug/variables.hpp"

namespace cminus::tm {
namespace {

/// Takes the number only if it is all that is left.
std::optional<Word> lone_number(Scanner arguments) {
    const std::optional<Word> number = arguments.number();
    return arguments.at_end() ? number : std::nullopt;
}

void require_source_lines(const Session& session) {
    if (!session.symbols.has_lines()) throw CommandError("This file has no source lines.");
}

/// An address, or a variable.
Word read_data_address(const Session& session, Scanner& arguments) {
    if (arguments.at_end()) throw CommandError("Data address or variable?");
    std::optional<Word> address = lone_number(arguments);
    if (!address) {
        const Place place = scope_of_frame(session, 0).find(arguments.rest());
        if (!place.address) throw CommandError("That variable was optimised away.");
        if (!place.dimensions.empty()) throw CommandError("That is an array; name one element.");
        address = place.address;
    }
    if (!session.cpu.memory.contains(*address))
        throw CommandError(fmt::format("Address {} is outside data memory.", *address));
    return *address;
}

Trap breakpoint_at_line(const Session& session, std::optional<Word> wanted) {
    require_source_lines(session);
    if (!wanted) throw CommandError("Line number?");
    const std::uint32_t line = session.symbols.next_line_with_code(*wanted);
    if (line == 0) throw CommandError(fmt::format("There is no code at line {} or after it.", *wanted));
    return {Trap::Kind::line, line, fmt::format("at line {}", line)};
}

Trap breakpoint_at_function(const Session& session, std::string_view name) {
    if (const Function* function = session.symbols.function_named(name)) {
        return {Trap::Kind::address, function->begin, "at " + printable(name)};
    }
    std::vector<std::string_view> names;
    for (const Function& function : session.cpu.program.functions) names.push_back(function.name);
    const std::string hint = did_you_mean(name, names);
    throw CommandError(fmt::format("No function '{}' has code of its own in this file{}", printable(name),
                                   hint.empty() ? "." : printable(hint)));
}

Trap read_breakpoint(const Session& session, Scanner& arguments) {
    if (const std::optional<Word> address = lone_number(arguments)) {
        if (!session.cpu.is_code(*address))
            throw CommandError(fmt::format("Address {} is outside code memory.", *address));
        return {Trap::Kind::address, *address, fmt::format("at address {}", *address)};
    }
    const std::string_view text = trim(arguments.rest());
    if (text.starts_with("line "))
        return breakpoint_at_line(session, lone_number(Scanner(text.substr(text.find(' ')))));
    if (const std::size_t colon = text.rfind(':'); colon != std::string_view::npos) {
        return breakpoint_at_line(session, lone_number(Scanner(text.substr(colon + 1))));
    }
    return breakpoint_at_function(session, text);
}

void break_command(Session& session, Scanner& arguments) {
    session.say("{}",
                arguments.at_end() ? session.traps.list() : session.traps.add(read_breakpoint(session, arguments)));
}

void watch_command(Session& session, Scanner& arguments) {
    const Word address = read_data_address(session, arguments);
    const std::string word = fmt::format("word {}", address);
    const std::string what =
        lone_number(arguments) ? word : fmt::format("{} ({})", printable(trim(arguments.rest())), word);
    session.say("{}", session.traps.add({Trap::Kind::watch, address, "on " + what}));
}

void erase_command(Session& session, Scanner& arguments) {
    if (arguments.at_end()) return session.traps.clear();
    const std::optional<Word> number = lone_number(arguments);
    const bool was_erased = number && session.traps.erase(*number);
    if (!was_erased) throw CommandError("No such breakpoint or watchpoint; b lists them.");
}

void report_arrival(Session& session, const Stop& stop) {
    session.say("{}", stop.arrived ? session.location(session.cpu.pc()) : stop.report);
}

void undo_command(Session& session, Scanner& arguments) {
    Word count = read_step_count(arguments);
    if (count > 0) report_arrival(session, session.run_backward([&] { return --count == 0; }));
}

void jump_back_command(Session& session, Scanner&) {
    report_arrival(session, session.run_backward([] { return false; }));
}

void origin_command(Session& session, Scanner& arguments) {
    const Word address = read_data_address(session, arguments), value = session.cpu.memory.load(address);
    if (const std::optional<Write> write = session.recorder.last_write(address)) {
        session.say("Word {} holds {}, written at step {} ({} ago) by\n{}", address, value, write->step,
                    session.cpu.steps - write->step, session.location(write->instruction));
    } else {
        session.say("Word {} holds {}; no instruction has written it.\n", address, value);
    }
}

void step_lines(Session& session, Scanner& arguments, bool into_calls) {
    require_source_lines(session);
    Word count = read_step_count(arguments);
    NextLine next_line(session, into_calls);
    const auto arrived = [&] { return next_line.is_reached() && --count == 0; };
    if (count > 0) report_arrival(session, session.run(arrived));
}

void finish_command(Session& session, Scanner&) {
    const std::size_t depth = session.recorder.depth();
    if (depth == 1) throw CommandError("No call is under way.");
    report_arrival(session, session.run([&] { return session.recorder.depth() < depth; }));
}

void activations_command(Session& session, Scanner& arguments) {
    const Word most = arguments.at_end() ? 8 : read_step_count(arguments);
    const auto has_frame = [](const Function& function) { return !function.frame.slots.empty(); };
    if (std::ranges::none_of(session.cpu.program.functions, has_frame)) {
        throw CommandError("This file describes no frames; cminus -O0 gives every call one.");
    }
    const std::size_t count = count_calls(session);
    const std::size_t shown = std::min<std::size_t>(count, most);
    if (shown < count)
        session.say("{} earlier calls are left out\n",
                    count - shown + session.recorder.depth() - session.recorder.frames().size());
    for (const std::size_t level : std::views::iota(std::size_t{0}, shown) | std::views::reverse) {
        const Word address = address_in_frame(session, level);
        const Function* function = session.symbols.function_at(address);
        const bool has_words = function && has_frame(*function);
        const std::string position = session.source_position(address);
        session.say("#{} {}{}\n", level, position.empty() ? fmt::format("address {}", address) : position,
                    has_words ? "" : ", which keeps nothing in memory");
        if (has_words)
            session.say("{}", draw_frame(session, session.recorder.frames().rbegin()[static_cast<Word>(level)],
                                         function->frame));
    }
}

void stack_command(Session& session, Scanner& arguments) {
    const Word most = arguments.at_end() ? 20 : read_step_count(arguments);
    const std::deque<Frame>& frames = session.recorder.frames();
    if (session.fault) session.say("Stopped by a fault: {}\n", session.fault->message);
    const std::size_t count = count_calls(session);
    const std::size_t shown = std::min<std::size_t>(count, most);
    for (std::size_t level = 0; level < shown; ++level) {
        const Word address = address_in_frame(session, level);
        const std::string position = session.source_position(address);
        session.say("#{} {}{}address {}\n", level, position, position.empty() ? "" : ", ", address);
    }
    if (shown < count) session.say("and {} more\n", count - shown + session.recorder.depth() - frames.size());
}

void variables_command(Session& session, Scanner& arguments) {
    const Scope scope = scope_of_frame(session, arguments.number().value_or(0));
    const std::string_view expression = trim(arguments.rest());
    if (!expression.empty()) return session.say("{} = {}\n", printable(expression), scope.show(scope.find(expression)));
    if (scope.visible().empty()) throw CommandError("No variables are known here.");
    for (const Variable* variable : scope.visible()) {
        session.say("{} = {}\n", printable(variable->name), scope.show(scope.place_of(*variable)));
    }
}

void examine_command(Session& session, Scanner& arguments) {
    constexpr Word usual_count = 10, lead = 4;
    constexpr std::size_t widest = 116;
    const Word pc = session.cpu.pc();
    Word cursor = std::clamp<Word>(pc, lead, session.cpu.code_words + lead) - lead;
    list_range(arguments, cursor, session.cpu.code_words, usual_count, "Instruction locations?", [&](Word address) {
        for (const std::string& text : session.cpu.annotation(address).heading)
            session.say("  * {}\n", printable(text, widest));
        session.say("{}{}", address == pc ? "=>" : "  ", session.commented_listing(address));
    });
}

constexpr auto debugger_command_table = std::to_array<ConsoleCommand>({
    {'b', "[place]", "break at an address (12), a line (:12) or a function; alone, list", break_command},
    {'w', "word", "watch a data address or a variable for writes", watch_command},
    {'e', "[n]", "erase breakpoint or watchpoint n, or all", erase_command},
    {'u', "[n]", "undo n steps", undo_command},
    {'j', "", "jump back: run backward to a breakpoint or a watchpoint", jump_back_command},
    {'o', "word", "origin: the instruction that last wrote an address or a variable", origin_command},
    {'x', "[b [n]]", "examine the code around the pc, or from b, with its comments", examine_command},
    {'l', "[n]", "step n source lines, into calls", [](Session& session, Scanner& n) { step_lines(session, n, true); }},
    {'n', "[n]", "next: step n source lines, over calls",
     [](Session& session, Scanner& n) { step_lines(session, n, false); }},
    {'f', "", "finish the current call", finish_command},
    {'k', "[n]", "show the innermost n calls on the stack, and the fault if there was one", stack_command},
    {'a', "[n]", "draw the activation records of the innermost n calls, word by word", activations_command},
    {'v', "[frame] [name]", "show a variable, such as x or a[i], or all of them", variables_command},
});

}  // namespace

std::span<const ConsoleCommand> debugger_commands() { return debugger_command_table; }

}  // namespace cminus::tm
