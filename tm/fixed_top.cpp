#include "tm/fixed_top.hpp"

#include <bitset>

#include "tm/cpu.hpp"

namespace cminus::tm {

std::optional<Word> find_use_of_fixed_top(const Program& program) {
    constexpr std::uint64_t most_steps = 5000;
    // The lower and the upper quarter of this memory are one and the same on the book's machine.
    constexpr Word trial_words = 4 * book_words, shift = trial_words - book_words;

    Host host({}, "");
    Cpu cpu(program, host, {std::ssize(program.code), trial_words});
    std::bitset<trial_words> stored;
    std::optional<Word> suspect;
    for (StepResult result = StepResult::ok; result == StepResult::ok && cpu.steps < most_steps;) {
        const Opcode opcode = cpu.fetch(cpu.pc()).opcode;
        if (opcode == Opcode::IN) {
            cpu.step_with_input(1);
            continue;
        }
        if (opcode == Opcode::LD || opcode == Opcode::ST) {
            const Word address = cpu.next_address();
            const bool is_low = address >= 0 && address < book_words,
                       is_high = address >= shift && address < trial_words;
            if (!is_low && !is_high) return std::nullopt;  // It needs more than the book's memory.
            if (opcode == Opcode::ST) stored.set(address);
            if (!suspect && !stored[address] && stored[is_low ? address + shift : address - shift]) suspect = cpu.pc();
        }
        result = cpu.step();
    }
    return suspect;
}

}  // namespace cminus::tm
