#include "tm/cpu.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>
#include <vector>

#include "support/options.hpp"
#include "tm/floats.hpp"
#include "tm/format/directives.hpp"

namespace cminus::tm {
namespace {

bool is_taken(Opcode jump, Word value) {
    switch (jump) {
        case Opcode::JLT: return value < 0;
        case Opcode::JLE: return value <= 0;
        case Opcode::JGT: return value > 0;
        case Opcode::JGE: return value >= 0;
        case Opcode::JEQ: return value == 0;
        default: return value != 0;
    }
}

/// SysY's contest gives its programs a large stack, and they use it. Older files keep their size, as they can see it.
Word with_room_for_stack(const Program& program, Word needed) {
    if (format_version(program) == 1) {
        return std::clamp(needed + default_data_words / 2, default_data_words, max_data_words_of_version_1);
    }
    constexpr Word stack_bytes = Word{256} << 20;
    return std::min(needed + stack_bytes / (program.machine.word_bits / 8), max_data_words);
}

}  // namespace

MemorySizes memory_sizes(const Program& program, const RunOptions& options, Word usual_data_words) {
    Word needed = least_data_words(program);
    if (!options.memory_arguments.empty()) needed = std::max<Word>(needed, 1 + std::ssize(options.memory_arguments));
    const auto choose = [](std::string_view option, Word given, Word least, Word otherwise) {
        if (given == 0 || given >= least) return given ? given : otherwise;
        throw UsageError(fmt::format("{}={} is too small: the program needs {} words", option, given, least));
    };
    const Word roomy = with_room_for_stack(program, needed);
    const bool usual_suffices = needed <= usual_data_words && usual_data_words < default_data_words;
    const Word size = std::ssize(program.code);
    return {choose("--imem", options.code_words, size, std::max(size + 1, book_words)),
            choose("--dmem", options.data_words, needed, usual_suffices ? usual_data_words : roomy)};
}

Cpu::Cpu(const Program& program, Host& host, MemorySizes sizes)
    : program(program), host(host), code_words(sizes.code), memory(sizes.data, program.machine.word_bits) {
    initialise_memory();
}

void Cpu::reset() {
    reg = {};
    steps = 0;
    memory.clear();
    initialise_memory();
}

void Cpu::initialise_memory() {
    memory.expect_use(program.data_words);
    memory.store(0, memory.size() - 1);
    for (const Data& data : program.data) {
        Word address = data.address < 0 ? memory.size() + data.address : data.address;
        for (const Word word : data.words) memory.store(address++, word);
    }
    Word address = 1;
    for (const Word argument : host.memory_arguments()) memory.store(address++, argument);
}

Instruction Cpu::fetch(Word address) const {
    return static_cast<std::size_t>(address) < program.code.size() ? program.code[address] : Instruction{};
}

const Annotation& Cpu::annotation(Word address) const {
    static const Annotation none;
    return static_cast<std::size_t>(address) < program.annotations.size() ? program.annotations[address] : none;
}

Word Cpu::next_address() const {
    const Instruction instruction = fetch(pc());
    return add(instruction.d, instruction.s == pc_register ? add(pc(), 1, bits()) : reg[instruction.s], bits());
}

StepResult Cpu::step() {
    ++steps;
    previous_pc = std::exchange(last_pc, pc());
    if (!is_code(last_pc)) return StepResult::code_fault;
    ++pc();
    return execute(fetch(last_pc));
}

void Cpu::step_with_input(Word value) {
    ++steps;
    previous_pc = std::exchange(last_pc, pc()++);
    reg[fetch(last_pc).r] = wrap(value, bits());
}

Transfer Cpu::last_transfer() const {
    const Transfer transfer = annotation(last_pc).transfer;
    if (transfer == Transfer::none) return transfer;
    const Instruction& instruction = program.code[last_pc];
    const bool skipped = is_conditional_jump(instruction.opcode) && !is_taken(instruction.opcode, reg[instruction.r]);
    return skipped ? Transfer::none : transfer;
}

bool Cpu::check(Word address) {
    bad_address = address;
    return memory.contains(address);
}

StepResult Cpu::execute(const Instruction& instruction) {
    Word& r = reg[instruction.r];
    const Word s = reg[instruction.s], t = reg[instruction.t], address = add(instruction.d, s, bits());
    switch (instruction.opcode) {
        using enum Opcode;
        case HALT: return StepResult::halted;
        case IN: r = host.read_integer(bits()); break;
        case OUT:
            host.write_integer(r);
            host.write_character('\n');
            break;
        case ADD: r = add(s, t, bits()); break;
        case SUB: r = subtract(s, t, bits()); break;
        case MUL: r = multiply(s, t, bits()); break;
        case DIV:
        case MOD:
            if (t == 0) return StepResult::zero_divide;
            r = instruction.opcode == DIV ? divide(s, t, bits()) : remainder(s, t);
            break;
        case LD:
            if (!check(address)) return StepResult::data_fault;
            r = memory.load(address);
            break;
        case ST:
            if (!check(address)) return StepResult::data_fault;
            memory.store(address, r);
            break;
        case LDA: r = address; break;
        case LDC: r = instruction.d; break;
        case JLT:
        case JLE:
        case JGT:
        case JGE:
        case JEQ:
        case JNE:
            if (is_taken(instruction.opcode, r)) pc() = address;
            break;
        case ADDF:
        case SUBF:
        case MULF:
        case DIVF:
        case LTF:
        case LEF:
        case EQF:
        case ITOF:
        case FTOI: r = float_operation(instruction.opcode, s, t, bits(), real_bits()); break;
        case INC: r = host.read_character(); break;
        case INF: r = host.read_real(real_bits()); break;
        case OUTI: host.write_integer(r); break;
        case OUTC: host.write_character(r); break;
        case OUTF: host.write_real(r, real_bits()); break;
        case OUTS: host.write_string(r); break;
        case ARGC: r = host.argument_count(); break;
        case ARGV: r = host.argument(s); break;
        case CALLC: return call_c(instruction);
        case EXIT: exit_status = static_cast<std::uint8_t>(r); return StepResult::exited;
    }
    return StepResult::ok;
}

StepResult Cpu::call_c(const Instruction& instruction) {
    if (static_cast<std::size_t>(instruction.d) >= program.imports.size()) {
        throw Fault{FaultKind::memory, fmt::format("there is no import {} in memory", instruction.d)};
    }
    c_arguments_.clear();
    for (const Import::Parameter& parameter : program.imports[instruction.d].parameters) {
        for (int word = 0; word < (parameter.array ? 2 : 1); ++word) {
            const Word address = add(reg[instruction.s], std::ssize(c_arguments_), bits());
            if (!check(address)) return StepResult::data_fault;
            c_arguments_.push_back(memory.load(address));
        }
    }
    try {
        reg[instruction.r] = wrap(host.call(instruction.d, c_arguments_, memory.view()), bits());
    } catch (const ExitRequest& request) {
        exit_status = request.status;
        return StepResult::exited;
    }
    return StepResult::ok;
}

}  // namespace cminus::tm
