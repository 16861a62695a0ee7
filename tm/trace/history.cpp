#include "tm/trace/history.hpp"

#include <fmt/format.h>

#include "support/text.hpp"
#include "tm/writer.hpp"

namespace cminus::tm {
namespace {

std::string effect_of(const Event& event, const Instruction& instruction) {
    const OpcodeInfo& opcode = info(instruction.opcode);
    const bool is_access = instruction.opcode == Opcode::LD || instruction.opcode == Opcode::ST;
    if (!event.completed) return is_access ? fmt::format("faults at [{}]", event.address) : "faults";
    if (instruction.opcode == Opcode::HALT) return "";
    if (instruction.opcode == Opcode::ST) return fmt::format("[{}] = {}", event.address, event.r);
    if (is_conditional_jump(instruction.opcode)) {
        const std::string way = event.next_pc == event.pc + 1 ? "no jump" : fmt::format("to {}", event.next_pc);
        return fmt::format("r{} is {}: {}", instruction.r, event.r, way);
    }
    if (!opcode.writes_r()) return fmt::format("r{} is {}", instruction.r, event.r);

    std::string text =
        instruction.r == pc_register ? fmt::format("to {}", event.r) : fmt::format("r{} = {}", instruction.r, event.r);
    if (is_access)
        return text + fmt::format(" from [{}]{}", event.address, event.reads_unwritten ? ", never written" : "");
    if (opcode.reads_t()) return text + fmt::format(" from {} and {}", event.s, event.t);
    return text;
}

}  // namespace

History::History(const Cpu& cpu) : cpu_(cpu) {
    for (Word address = 0; address <= std::ssize(cpu.host.memory_arguments()); ++address) word_makers_[address] = 0;
    for (const Data& data : cpu.program.data) {
        const Word first = data.address < 0 ? cpu.memory.size() + data.address : data.address;
        for (Word index = 0; index < std::ssize(data.words); ++index) word_makers_[first + index] = 0;
    }
}

StepNumber History::maker_of(int register_number) const {
    return register_number == pc_register ? 0 : register_makers_[register_number];
}

/// The machine has no instruction that compares, so code gets a truth value by jumping to a constant.
StepNumber History::deciding_jump() const {
    const bool after_jump = !events_.empty() && is_conditional_jump(cpu_.fetch(events_.back().pc).opcode);
    return after_jump ? events_.back().step : 0;
}

void History::begin_step() {
    const Instruction instruction = cpu_.fetch(cpu_.pc());
    const OpcodeInfo& opcode = info(instruction.opcode);
    const auto value_of = [&](int number) { return number == pc_register ? cpu_.pc() + 1 : cpu_.reg[number]; };
    Event event{.step = cpu_.steps + 1,
                .pc = cpu_.pc(),
                .s = value_of(instruction.s),
                .t = value_of(instruction.t),
                .address = cpu_.next_address()};

    if (instruction.opcode == Opcode::LD) {
        const auto store = word_makers_.find(event.address);
        event.reads_unwritten = store == word_makers_.end() && cpu_.memory.contains(event.address);
        if (store != word_makers_.end()) event.sources[0] = store->second;
    } else if (instruction.opcode == Opcode::LDC) {
        event.sources[0] = deciding_jump();
    } else if (opcode.writes_r()) {
        event.sources = {opcode.reads_s() ? maker_of(instruction.s) : 0,
                         opcode.reads_t() ? maker_of(instruction.t) : 0};
    } else if (instruction.opcode != Opcode::HALT) {
        event.sources[0] = maker_of(instruction.r);
    }
    if (opcode.form == Form::address && opcode.reads_s()) event.address_source = maker_of(instruction.s);

    if (events_.size() == most_steps_kept) events_.pop_front();
    events_.push_back(event);
}

const Event& History::end_step(bool completed) {
    Event& event = events_.back();
    const Instruction instruction = cpu_.fetch(event.pc);
    event.completed = completed;
    event.r = cpu_.reg[instruction.r];
    event.next_pc = cpu_.pc();
    if (completed && info(instruction.opcode).writes_r()) register_makers_[instruction.r] = event.step;
    if (completed && instruction.opcode == Opcode::ST) word_makers_[event.address] = event.step;
    return event;
}

const Event* History::find(StepNumber step) const {
    if (events_.empty() || step < events_.front().step) return nullptr;
    return &events_[step - events_.front().step];
}

std::string describe(const Event& event, const Cpu& cpu) {
    if (!cpu.is_code(event.pc)) return fmt::format("{:>8} {:>5}: outside code memory\n", event.step, event.pc);
    const Instruction instruction = cpu.fetch(event.pc);
    const Annotation& annotation = cpu.annotation(event.pc);
    const bool is_in_file = event.pc < std::ssize(cpu.program.code) && annotation.file_line != 0;
    std::string line = fmt::format(
        "{:>8} {:>5}: {:<15} {:<34} {}", event.step, event.pc, to_string(instruction), effect_of(event, instruction),
        is_in_file ? printable(annotation.comment, 100) : "(the file sets no instruction here)");
    line.erase(line.find_last_not_of(' ') + 1);
    return line + '\n';
}

}  // namespace cminus::tm
