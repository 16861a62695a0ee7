#include "tm/debug/recorder.hpp"

#include <algorithm>

namespace cminus::tm {
namespace {

/// The loader keeps code addresses within this many bits.
constexpr int address_bits = 24;

}  // namespace

Recorder::Recorder(Cpu& cpu) : cpu_(cpu), writes_(cpu.memory.size(), 64) { reset(); }

void Recorder::reset() {
    cpu_.reset();
    writes_.clear();
    history_.clear();
    removed_frames_.clear();
    frames_ = {Frame{.line = cpu_.annotation(0).source_line}};
    frames_dropped_ = 0;
    just_written_.reset();
}

StepResult Recorder::step(std::optional<Word> input) {
    const bool irreversible = passes_array_to_c();
    Undo& record = begin_record();
    StepResult result = StepResult::ok;
    if (input) {
        cpu_.step_with_input(*input);
    } else {
        result = cpu_.step();
    }
    if (just_written_) writes_.store(record.address, static_cast<Word>(cpu_.steps << address_bits) | record.pc);
    if (result == StepResult::ok) follow_calls(record);
    while (history_.size() > (irreversible ? 0 : most_steps_kept)) forget_oldest_step();
    return result;
}

Recorder::Undo& Recorder::begin_record() {
    const Instruction instruction = cpu_.fetch(cpu_.pc());
    Undo& record = history_.emplace_back(Undo{cpu_.pc(), cpu_.reg[instruction.r]});
    just_written_.reset();
    if (instruction.opcode == Opcode::ST && cpu_.memory.contains(cpu_.next_address())) {
        just_written_ = record.address = cpu_.next_address();
        record.old_word = cpu_.memory.load(record.address);
        record.old_write = writes_.load(record.address);
    }
    return record;
}

bool Recorder::passes_array_to_c() const {
    const Instruction instruction = cpu_.fetch(cpu_.pc());
    const std::vector<Import>& imports = cpu_.program.imports;
    return instruction.opcode == Opcode::CALLC && static_cast<std::size_t>(instruction.d) < imports.size() &&
           std::ranges::any_of(imports[instruction.d].parameters, &Import::Parameter::array);
}

void Recorder::follow_calls(Undo& record) {
    const Transfer transfer = cpu_.last_transfer();
    if (transfer == Transfer::call) return add_frame(record, call_from(record.pc));
    if (transfer == Transfer::returns && frames_.size() > 1) remove_frame(record);
    const std::uint32_t line = cpu_.annotation(cpu_.pc()).source_line;
    if (transfer == Transfer::tail_call || (line != 0 && line != frames_.back().line)) {
        const CallStart call =
            transfer == Transfer::tail_call ? call_from(frames_.back().call.site) : frames_.back().call;
        remove_frame(record);
        add_frame(record, call);
    }
}

void Recorder::remove_frame(Undo& record) {
    removed_frames_.push_back(frames_.back());
    frames_.pop_back();
    ++record.frames_removed;
}

CallStart Recorder::call_from(Word site) const {
    return {site, cpu_.program.stack ? cpu_.reg[cpu_.program.stack->pointer] : 0, cpu_.steps};
}

void Recorder::add_frame(Undo& record, CallStart call) {
    frames_.push_back({call, cpu_.annotation(cpu_.pc()).source_line, cpu_.reg});
    ++record.frames_added;
    record.entered_line = true;
    // Undoing all the history must still leave a frame.
    if (frames_.size() > most_frames_kept + most_steps_kept) {
        frames_.pop_front();
        ++frames_dropped_;
    }
}

void Recorder::forget_oldest_step() {
    for (int count = history_.front().frames_removed; count > 0; --count) removed_frames_.pop_front();
    history_.pop_front();
}

bool Recorder::undo() {
    just_written_.reset();
    if (history_.empty()) return false;
    const Undo record = history_.back();
    history_.pop_back();
    cpu_.reg[cpu_.fetch(record.pc).r] = record.old_register;
    cpu_.pc() = record.pc;
    cpu_.last_pc = history_.empty() ? record.pc : history_.back().pc;
    --cpu_.steps;
    if (record.address >= 0) {
        just_written_ = record.address;
        cpu_.memory.store(record.address, record.old_word);
        writes_.store(record.address, record.old_write);
    }
    frames_.resize(frames_.size() - record.frames_added);
    for (int count = record.frames_removed; count > 0; --count) {
        frames_.push_back(removed_frames_.back());
        removed_frames_.pop_back();
    }
    return true;
}

std::optional<Write> Recorder::last_write(Word address) const {
    const auto packed = static_cast<std::uint64_t>(writes_.load(address));
    if (packed == 0) return std::nullopt;
    return Write{static_cast<Word>(packed % (1 << address_bits)), packed >> address_bits};
}

}  // namespace cminus::tm
