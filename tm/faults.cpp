#include "tm/faults.hpp"

#include <fmt/format.h>

#include "support/text.hpp"
#include "tm/writer.hpp"

namespace cminus::tm {
namespace {

/// For a `HALT` that stands for a failed check, by `FaultKind`.
constexpr std::array<std::string_view, fault_words.size()> check_messages{
    "array subscript out of range",
    "division by zero",
    "bad input",
    "stack overflow",
    "bad memory access",
    "limit reached",
};

/// The access fell off the end of memory that the stack grows toward, within a frame of the stack pointer.
bool overflows_stack(const Cpu& cpu) {
    const std::optional<Stack>& stack = cpu.program.stack;
    if (!stack) return false;
    const Word pointer = cpu.reg[stack->pointer], address = cpu.bad_address;
    const Word reach = 2 * stack->largest_frame + 2;  // The pointer may move before or after a frame is filled.
    return stack->grows_up ? address > 0 && address - reach <= pointer : address < 0 && address + reach >= pointer;
}

Fault data_fault(const Cpu& cpu) {
    if (overflows_stack(cpu)) {
        return {FaultKind::stack,
                fmt::format("stack overflow: all {} words are in use (--dmem sets that size)", cpu.memory.size())};
    }
    const bool has_source = cpu.annotation(cpu.last_pc).source_line != 0;
    return {FaultKind::memory, fmt::format("address {} is outside data memory (0 to {}){}", cpu.bad_address,
                                           cpu.memory.size() - 1, has_source ? "; cminus --sanitize shows why" : "")};
}

std::string machine_state(const Cpu& cpu, Word address) {
    std::string text;
    if (cpu.is_code(address)) {
        const std::string& comment = cpu.annotation(address).comment;
        text = fmt::format("  {}: {}{}{}\n", address, to_string(cpu.fetch(address)), comment.empty() ? "" : "    ",
                           printable(comment, 100));
    }
    for (int number = 0; number < register_count; ++number) text += fmt::format("  r{}={}", number, cpu.reg[number]);
    return text + '\n';
}

}  // namespace

Fault locate(Fault fault, const Cpu& cpu, Word address) {
    fault.line = cpu.annotation(address).source_line;
    fault.file_line = cpu.annotation(address).file_line;
    if (fault.line == 0) fault.detail = machine_state(cpu, address);
    return fault;
}

std::optional<Fault> diagnose(const Cpu& cpu, StepResult result) {
    const std::optional<FaultKind> check = cpu.annotation(cpu.last_pc).fault;
    switch (result) {
        case StepResult::ok:
        case StepResult::exited: return std::nullopt;
        case StepResult::halted:
            if (!check) return std::nullopt;
            return locate({*check, std::string(check_messages[static_cast<std::size_t>(*check)])}, cpu, cpu.last_pc);
        case StepResult::data_fault: return locate(data_fault(cpu), cpu, cpu.last_pc);
        case StepResult::zero_divide: return locate({FaultKind::zero, "division by zero"}, cpu, cpu.last_pc);
        case StepResult::code_fault: break;
    }
    const std::string message =
        fmt::format("address {} is outside code memory (0 to {})", cpu.pc(), cpu.code_words - 1);
    return locate({FaultKind::memory, message}, cpu, cpu.previous_pc);
}

}  // namespace cminus::tm
