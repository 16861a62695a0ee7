#include "tm/console/session.hpp"

#include <utility>

#include "support/text.hpp"
#include "tm/faults.hpp"
#include "tm/format/scanner.hpp"

namespace cminus::tm {
namespace {

constexpr std::size_t widest_comment = 100;

std::optional<Word> parse_typed_value(Opcode opcode, const std::string& line, int real_bits) {
    if (opcode == Opcode::IN) return Scanner(line).number();
    try {
        Host reader({}, line);
        return opcode == Opcode::INC ? reader.read_character() : reader.read_real(real_bits);
    } catch (const Fault&) {
        return std::nullopt;
    }
}

}  // namespace

Session::Session(const Program& program, Host& host, const RunOptions& options, const Terminal& terminal)
    : cpu(program, host, memory_sizes(program, options, book_words)),
      recorder(cpu),
      symbols(program),
      traps(cpu, recorder),
      terminal_(terminal),
      options_(options) {}

void Session::reset() {
    cpu.host.bind(cpu.program.machine, cpu.program.strings, cpu.program.imports);
    recorder.reset();
    traps.refresh();
    code_cursor = data_cursor = 0;
    started_ = false;
    fault.reset();
}

std::optional<std::string> Session::ask(std::string_view prompt) {
    std::optional<std::string> line;
    if (terminal_.read_line) {
        cpu.host.flush();
        line = terminal_.read_line(prompt);
    } else {
        say("{}", prompt);
        line = cpu.host.read_line();
    }
    finished = !line;
    return line;
}

std::optional<Word> Session::ask_for_input(Opcode opcode) {
    while (const auto line = ask(fmt::format("Enter value for {} instruction: ", info(opcode).name))) {
        if (interrupted()) break;
        if (const std::optional<Word> value = parse_typed_value(opcode, *line, cpu.real_bits())) return value;
        say("Illegal value\n");
    }
    return std::nullopt;
}

void Session::end_program_line() {
    if (program_wrote_) cpu.host.finish_line();
    program_wrote_ = false;
}

std::optional<std::string> Session::step() {
    if (cpu.steps >= options_.max_steps) return "Step Limit Reached\n";
    const Instruction instruction = cpu.fetch(cpu.pc());
    const Opcode opcode = instruction.opcode;
    const bool reads = opcode == Opcode::IN || opcode == Opcode::INC || opcode == Opcode::INF;
    code_cursor = cpu.pc();
    fault.reset();
    if (tracing || reads || opcode == Opcode::OUT || opcode == Opcode::HALT) end_program_line();
    if (tracing) say("{}{}", listing(cpu.pc()), cpu.is_code(cpu.pc()) ? "\n" : "");
    if (opcode == Opcode::OUT) say("OUT instruction prints: ");
    program_wrote_ |= (opcode >= Opcode::OUTI && opcode <= Opcode::OUTS) || opcode == Opcode::CALLC;

    const std::optional<Word> input = reads ? ask_for_input(opcode) : std::nullopt;
    if (reads && !input) return finished ? "" : "Interrupted\n" + location(cpu.pc());
    try {
        const StepResult result = recorder.step(input);
        if (result == StepResult::ok) return std::nullopt;
        if (result == StepResult::halted) say("HALT: {},{},{}\n", instruction.r, instruction.s, instruction.t);
        fault = diagnose(cpu, result);
        return result_words(result) + '\n';
    } catch (const Fault& from_host) {
        fault = from_host;
        return fmt::format("Fault: {}\n", from_host.message);
    }
}

std::string Session::result_words(StepResult result) const {
    switch (result) {
        case StepResult::ok: return "OK";
        case StepResult::halted: return "Halted";
        case StepResult::exited: return fmt::format("Exited with status {}", cpu.exit_status);
        case StepResult::code_fault: return "Instruction Memory Fault";
        case StepResult::data_fault: return "Data Memory Fault";
        case StepResult::zero_divide: break;
    }
    return "Division by 0";
}

Stop Session::repeat(const std::function<std::optional<std::string>()>& move, const std::function<bool()>& arrived) {
    if (terminal_.interrupted) *terminal_.interrupted = false;
    while (true) {
        if (std::optional<std::string> report = move()) return {false, std::move(*report)};
        if (const std::string sprung = traps.empty() ? "" : traps.check(); !sprung.empty()) {
            return {false, sprung + location(cpu.pc())};
        }
        if (arrived()) return {true, "OK\n"};
        if (interrupted()) return {false, "Interrupted\n" + location(cpu.pc())};
    }
}

/// Traps are checked after each step, which alone would miss one on the very first instruction.
Stop Session::go() {
    const std::string sprung = started_ ? "" : traps.check();
    started_ = true;
    return sprung.empty() ? run([] { return false; }) : Stop{false, sprung + location(cpu.pc())};
}

Stop Session::run(const std::function<bool()>& arrived) {
    started_ = true;
    Stop stop = repeat([this] { return step(); }, arrived);
    end_program_line();
    return stop;
}

Stop Session::run_backward(const std::function<bool()>& arrived) {
    fault.reset();
    const auto move = [this]() -> std::optional<std::string> {
        if (recorder.undo()) return std::nullopt;
        return (cpu.steps == 0 ? "At the start of the program\n" : "No earlier step is recorded\n") +
               location(cpu.pc());
    };
    Stop stop = repeat(move, arrived);
    code_cursor = cpu.pc();
    return stop;
}

std::string Session::listing(Word address) const {
    if (!cpu.is_code(address)) return fmt::format("{:5}: ", address);
    const Instruction one = cpu.fetch(address);
    const std::string rest = info(one.opcode).form == Form::registers ? fmt::format("{},{}", one.s, one.t)
                                                                      : fmt::format("{:3}({})", one.d, one.s);
    return fmt::format("{:5}: {:>6}{:3},{}", address, info(one.opcode).name, one.r, rest);
}

std::string Session::commented_listing(Word address) const {
    if (!cpu.is_code(address)) return listing(address) + "outside code memory\n";
    const std::string& comment = cpu.annotation(address).comment;
    if (comment.empty()) return listing(address) + '\n';
    return fmt::format("{:26}  {}\n", listing(address), printable(comment, widest_comment));
}

std::string Session::source_position(Word address) const {
    const Function* function = symbols.function_at(address);
    const std::uint32_t line = cpu.annotation(address).source_line;
    std::string name = function ? printable(function->name) : "";
    if (line == 0) return name;
    return fmt::format("{}{}{}:{}", name, function ? " at " : "", printable(cpu.program.source_name, widest_comment),
                       line);
}

std::string Session::location(Word address) const {
    const std::uint32_t line = cpu.annotation(address).source_line;
    if (line == 0) return commented_listing(address);
    const std::string text = symbols.source_text(line);
    return fmt::format("{}{}{}\n{}", source_position(address), text.empty() ? "" : ":  ", text,
                       commented_listing(address));
}

}  // namespace cminus::tm
