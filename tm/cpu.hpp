// The machine's state, and `step`, which defines what every instruction does. Stepping in a loop is the reference
// engine; the console, the profiler and the fast engines all build on it.
#pragma once

#include <array>
#include <cstdint>

#include "tm/memory.hpp"
#include "tm/program.hpp"
#include "tm/run_options.hpp"

namespace cminus::tm {

/// The size of both memories in the book's simulator.
constexpr Word book_words = 1024;

struct MemorySizes {
    Word code, data;
};

/// `usual_data_words` holds unless the options or the program ask otherwise. Throws `UsageError` if the options leave
/// the program too little.
MemorySizes memory_sizes(const Program& program, const RunOptions& options, Word usual_data_words = default_data_words);

enum class StepResult : std::uint8_t { ok, halted, exited, code_fault, data_fault, zero_divide };

class Cpu {
public:
    /// The host must be bound to the program.
    Cpu(const Program& program, Host& host, MemorySizes sizes);

    /// Back to the state at the start.
    void reset();

    /// Runs one instruction. Passes on a `Fault` from the host.
    StepResult step();

    /// Steps over an instruction that reads input, giving it `value` instead of asking the host.
    void step_with_input(Word value);
    /// The call or return that the latest step made.
    Transfer last_transfer() const;

    Word& pc() { return reg[pc_register]; }
    Word pc() const { return reg[pc_register]; }
    int bits() const { return program.machine.word_bits; }
    int real_bits() const { return program.machine.real_bits; }
    bool is_code(Word address) const { return address >= 0 && address < code_words; }
    /// Code memory past the program's end holds `HALT`.
    Instruction fetch(Word address) const;
    /// Empty for an address outside the program.
    const Annotation& annotation(Word address) const;
    /// `d + reg[s]` for the instruction at the pc, were it to run now.
    Word next_address() const;

    const Program& program;
    Host& host;
    const Word code_words;
    std::array<Word, register_count> reg{};
    Memory memory;
    std::uint64_t steps = 0;

    Word last_pc = 0;      ///< Where the latest step fetched from.
    Word previous_pc = 0;  ///< And the step before it, which after `code_fault` is the jump to blame.
    Word bad_address = 0;  ///< After `data_fault`.
    int exit_status = 0;   ///< After `exited`.

private:
    StepResult execute(const Instruction& instruction);
    StepResult call_c(const Instruction& instruction);
    bool check(Word address);
    void initialise_memory();

    std::vector<Word> c_arguments_;  ///< Kept, so that a call allocates nothing.
};

}  // namespace cminus::tm
