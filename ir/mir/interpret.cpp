// The machine's own `Cpu` executes each simple instruction, so its meaning is written once. What is added here is what
// `mir` has not settled yet: a set of virtual registers for each call, and a provisional place for every symbol.
//
// A return address is a ticket that names the call, and a return that presents the wrong one is a fault.
#include "ir/mir/interpret.hpp"

#include <array>

#include "ir/mir/addressing.hpp"
#include "tm/cpu.hpp"
#include "tm/faults.hpp"

namespace cminus::mir {
namespace {

/// Until frames are placed: the globals, then the outgoing arguments, then a stack of frames that grows up.
struct ProvisionalLayout {
    explicit ProvisionalLayout(const Module& module) {
        for (const Global& global : module.globals) globals.add(std::exchange(outgoing, outgoing + global.words));
        stack = outgoing;
        for (const Function& function : module.functions) {
            stack = std::max(stack, outgoing + std::ssize(function.memory_parameters));
            Frame& frame = frames[frames.add({})];
            for (const Slot& slot : function.slots)
                frame.slots.add(std::exchange(frame.words, frame.words + slot.words));
            all_frames += frame.words;
        }
    }

    struct Frame {
        IdVector<SlotId, Word> slots;
        Word words = 1;  ///< Never empty, so that every recursion ends.
    };
    IdVector<GlobalId, Word> globals;
    IdVector<FunctionId, Frame> frames;
    Word outgoing = 1, stack = 0, all_frames = 0;
};

/// A program whose one instruction is replaced at every step.
tm::Program test_bed(const Module& module, const ProvisionalLayout& layout) {
    tm::Program program = without_code(module);
    program.code.resize(1);
    if (module.stage == Stage::framed) return program;
    program.data_words = std::min(layout.stack + layout.all_frames, runtime::max_data_words);
    for (const GlobalId id : module.globals.ids()) {
        if (!module.globals[id].initial.empty())
            program.data.push_back({layout.globals[id], module.globals[id].initial});
    }
    return program;
}

class MachineInterpreter {
public:
    MachineInterpreter(const Module& module, runtime::Host& host, const tm::RunOptions& options)
        : module_(module),
          layout_(module),
          program_(test_bed(module, layout_)),
          max_steps_(options.max_steps),
          cpu_(program_, host, tm::memory_sizes(program_, options)) {
        host.bind(module.strings, module.imports);
    }

    runtime::Outcome run() {
        try {
            enter(module_.start, layout_.stack, 0, {});
            while (running_) step();
        } catch (runtime::Fault& fault) {
            fault.line = line_;
            fault.detail.clear();
            outcome_.fault = std::move(fault);
        }
        outcome_.status = cpu_.exit_status;
        return outcome_;
    }

private:
    struct Activation {
        FunctionId function;
        BlockId block;
        std::size_t next = 0;
        std::size_t first_value = 0;
        Word frame = 0;
    };

    const Function& function() const { return module_.functions[now_.function]; }
    bool has_real_registers() const { return module_.stage >= Stage::allocated; }
    Word ticket() const { return ~std::ssize(callers_); }

    Word& at(Register operand) {
        return operand.number != no_register ? registers_[operand.number]
                                             : values_[now_.first_value + operand.value.index];
    }

    Word read(Register operand) {
        // A base register has no value of its own. Until frames are placed, a symbol's address is whole without it.
        if (!operand || (!operand.value && module_.stage != Stage::framed)) return 0;
        if (operand.number != no_register || !function().is_constant(operand.value)) return at(operand);
        const Constant& constant = *function().values[operand.value].constant;
        const Word word = displacement(constant.symbol, constant.d);
        return constant.loaded ? cpu_.memory.load(word) : word;
    }

    Word displacement(const Symbol& symbol, Word d) const {
        if (module_.stage == Stage::framed) return d;
        const Word address = match(
            symbol, [&](GlobalId global) { return layout_.globals[global]; },
            [&](Outgoing) { return layout_.outgoing; },
            [&](SlotId slot) { return now_.frame + layout_.frames[now_.function].slots[slot]; },
            [](const auto&) { return Word{0}; });
        return runtime::add(d, address, cpu_.bits());
    }

    /// Gives what the instruction leaves in `r`.
    Word execute(const Instruction& one, Word r) {
        program_.code[0] = {one.opcode, 0, 1, 2, displacement(one.symbol, one.d)};
        cpu_.reg = {r, read(one.s), read(one.t), 0, 0, registers_[5], registers_[6], 0};
        const tm::StepResult result = cpu_.step();
        if (result == tm::StepResult::ok) return cpu_.reg[0];
        if (std::optional<runtime::Fault> fault = tm::diagnose(cpu_, result)) throw std::move(*fault);
        running_ = false;
        return 0;
    }

    void step() {
        const Block& block = function()[now_.block];
        const Terminator& end = block.terminator;
        const Instruction& one = now_.next < block.instructions.size() ? block.instructions[now_.next++] : end;
        line_ = one.position.line;
        if (outcome_.steps++ == max_steps_) throw runtime::step_limit_fault(max_steps_);
        switch (one.kind) {
            case Kind::plain:
            case Kind::move:
            case Kind::spill:
            case Kind::reload:
            case Kind::halt: {
                const Word result = execute(one, one.writes_r() ? 0 : read(one.r));
                if (one.writes_r()) at(one.r) = result;
                return;
            }
            case Kind::check:
                if (jumps(one.opcode, read(one.r)))
                    throw runtime::Fault{runtime::FaultKind::subscript, "array subscript out of range"};
                return;
            case Kind::call:
            case Kind::tail_call: return call(one);
            case Kind::return_if:
                if (jumps(one.opcode, read(one.r))) leave(read(one.s), read(one.t));
                return;
            case Kind::returns: return leave(execute(one, 0), read(one.t));
            case Kind::jump: return go_to(end.target);
            case Kind::branch: return go_to(jumps(end.opcode, tested_by(end)) ? end.target : end.otherwise);
        }
    }

    void go_to(BlockId block) {
        now_.block = block;
        now_.next = 0;
    }

    Word tested_by(const Terminator& branch) {
        if (!branch.is_exact()) return read(branch.r);
        const Word left = read(branch.s), right = branch.t ? read(branch.t) : branch.d;
        return (left > right) - (left < right);
    }

    void call(const Instruction& one) {
        arguments_.clear();
        for (const Register argument : one.arguments) arguments_.push_back(read(argument));
        // A static frame outlives a tail call, whose arguments may point into it.
        const bool tail = one.kind == Kind::tail_call, reuses_frame = tail && function().stacked;
        const Word frame = now_.frame + (reuses_frame ? 0 : layout_.frames[now_.function].words);
        if (tail) return enter(one.callee(), frame, now_.first_value, read(one.s));
        callers_.push_back(now_);
        enter(one.callee(), frame, values_.size(), ticket());
    }

    void enter(FunctionId id, Word frame, std::size_t first_value, Word link) {
        constexpr std::size_t most_values = std::size_t{1} << 25, deepest = std::size_t{1} << 24;
        now_ = {id, module_.functions[id].entry(), 0, first_value, frame};
        const bool full = module_.stage != Stage::framed && frame + layout_.frames[id].words > cpu_.memory.size();
        if (full || first_value > most_values || callers_.size() > deepest)
            throw runtime::Fault{runtime::FaultKind::stack, "stack overflow"};
        if (!has_real_registers()) values_.resize(first_value + function().values.size());

        if (function().link) at(function().link) = link;
        for (std::size_t i = 0; i < function().parameters.size(); ++i) at(function().parameters[i]) = arguments_[i];
        for (std::size_t i = 0; i < function().memory_parameters.size() && module_.stage != Stage::framed; ++i) {
            const ValueId parameter = function().memory_parameters[i];
            const Word argument = cpu_.memory.load(displacement(Outgoing{}, static_cast<Word>(i)));
            cpu_.memory.store(displacement(function().values[parameter].home, 0), argument);
            if (!has_real_registers()) at({parameter}) = argument;
        }
    }

    void leave(Word link, Word result) {
        if (link != ticket() || callers_.empty())
            throw runtime::Fault{runtime::FaultKind::memory, "return to a wrong address in memory"};
        values_.resize(now_.first_value);
        now_ = callers_.back();
        callers_.pop_back();
        if (const Register into = function()[now_.block].instructions[now_.next - 1].r) at(into) = result;
    }

    const Module& module_;
    ProvisionalLayout layout_;
    tm::Program program_;
    std::uint64_t max_steps_;
    tm::Cpu cpu_;

    std::array<Word, usable_registers> registers_{};
    std::vector<Word> values_, arguments_;
    std::vector<Activation> callers_;
    Activation now_;
    bool running_ = true;
    std::uint32_t line_ = 0;
    runtime::Outcome outcome_;
};

}  // namespace

runtime::Outcome interpret(const Module& module, runtime::Host& host, const tm::RunOptions& options) {
    return MachineInterpreter(module, host, options).run();
}

}  // namespace cminus::mir
