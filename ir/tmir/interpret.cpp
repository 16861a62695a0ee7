// The machine's own `Cpu` executes each operation, so its meaning is written once. What is added here is what `mir` has
// not settled yet: a set of virtual registers for each call, and a provisional place for every symbol.
//
// A return address is a ticket that names the call, and a return that presents the wrong one is a fault.
#include "ir/tmir/interpret.hpp"

#include <array>

#include "ir/tmir/program.hpp"
#include "tm/cpu.hpp"
#include "tm/faults.hpp"

namespace cminus::tmir {
namespace {

using runtime::Fault;
using runtime::FaultKind;

/// Until frames are placed: the globals, then the outgoing arguments, then a stack of frames that grows up.
struct ProvisionalLayout {
    struct Frame {
        IdVector<SlotId, Word> slots;
        Word words = 1;  ///< Never empty, so that every recursion ends.
    };

    template <class Module>
    explicit ProvisionalLayout(const Module& module) {
        for (const Global& global : module.globals) {
            globals.add(outgoing);
            outgoing += global.words;
        }
        stack = outgoing;
        for (const FunctionData& function : module.functions) add_frame(function);
    }

    void add_frame(const FunctionData& function) {
        stack = std::max(stack, outgoing + std::ssize(function.memory_parameters));
        Frame frame;
        for (const Slot& slot : function.slots) {
            frame.slots.add(frame.words);
            frame.words += slot.words;
        }
        all_frames += frame.words;
        frames.add(std::move(frame));
    }

    IdVector<GlobalId, Word> globals;
    IdVector<FunctionId, Frame> frames;
    Word outgoing = 1, stack = 0, all_frames = 0;
};

/// A program whose one instruction is replaced at every step.
Program test_bed(const ModuleData& module, const ProvisionalLayout& layout) {
    Program program = empty_program(module);
    program.code.resize(1);
    program.data_words = std::min(layout.stack + layout.all_frames, runtime::max_data_words);
    for (const GlobalId id : module.globals.ids()) {
        for (const auto& [offset, words] : module.globals[id].initial.runs()) {
            program.data.push_back({layout.globals[id] + offset, words});
        }
    }
    return program;
}

Program test_bed(const Framed& module, const ProvisionalLayout& /*layout*/) {
    Program program = program_without_code(module);
    program.code.resize(1);
    return program;
}

template <class Module>
class MachineInterpreter {
public:
    MachineInterpreter(const Module& module, runtime::Host& host, const runtime::RunOptions& options)
        : module_(module),
          layout_(module),
          program_(test_bed(module, layout_)),
          max_steps_(options.max_steps),
          cpu_(program_, host, tm::memory_sizes(program_, {options})) {
        host.bind(module.machine, module.strings, module.imports);
    }

    runtime::Outcome run() {
        try {
            enter(module_.start, layout_.stack, 0, {});
            while (running_) step();
        } catch (Fault& fault) {
            fault.line = line_;
            fault.detail.clear();
            outcome_.fault = std::move(fault);
        }
        outcome_.status = cpu_.exit_status;
        return outcome_;
    }

private:
    static constexpr bool has_real_registers = Module::stage >= Stage::allocated;
    static constexpr bool is_framed = Module::stage == Stage::framed;

    struct Activation {
        FunctionId function;
        BlockId block;
        std::size_t next = 0;
        std::size_t first_value = 0;
        Word frame = 0;
    };

    const typename Module::Function& function() const { return module_.functions[now_.function]; }
    Word ticket() const { return ~std::ssize(callers_); }

    Word& at(Register operand) {
        return operand.number != no_register ? registers_[operand.number]
                                             : values_[now_.first_value + operand.value.index];
    }

    Word read(Register operand) {
        // A base register has no value of its own. Until frames are placed, a symbol's address is whole without it.
        if (!operand || (!operand.value && !is_framed)) return 0;
        const bool is_in_no_register = operand.number == no_register && function().is_constant(operand.value);
        return is_in_no_register ? value_of_constant(operand.value) : at(operand);
    }

    Word value_of_constant(ValueId value) const {
        const Constant& constant = *function().values[value].constant;
        const Word word = displacement(constant.symbol, constant.d);
        return constant.loaded ? cpu_.memory.load(word) : word;
    }

    Word displacement(const Symbol& symbol, Word d) const {
        if (is_framed) return d;
        const Word address = match(
            symbol, [&](GlobalId global) { return layout_.globals[global]; },
            [&](Outgoing) { return layout_.outgoing; },
            [&](SlotId slot) { return now_.frame + layout_.frames[now_.function].slots[slot]; },
            [](NoSymbol) { return Word{0}; });
        return runtime::add(d, address, cpu_.bits());
    }

    /// Gives what the operation leaves in `r`.
    Word run_on_cpu(const Operation& one) {
        const Word r = one.opcode->writes_r ? 0 : read(one.r);
        program_.code[0] = {encoding_of(one.opcode), 0, 1, 2, displacement(one.symbol, one.d)};
        cpu_.reg = {r, read(one.s), read(one.t), 0, 0, registers_[fp.number], registers_[sp.number], 0};
        const tm::StepResult result = cpu_.step();
        if (result == tm::StepResult::ok) return cpu_.reg[0];
        if (std::optional<Fault> fault = tm::diagnose(cpu_, result)) throw std::move(*fault);
        running_ = false;
        return 0;
    }

    bool holds(const Condition& condition) {
        return tac::holds(condition.relation, read(condition.left), read(condition.right));
    }

    void step() {
        const auto carry_out = [this](const auto& one) {
            line_ = one.position.line;
            if (outcome_.steps == max_steps_) throw runtime::step_limit_fault(max_steps_);
            ++outcome_.steps;
            visit([this](const auto& node) { this->execute(node); }, one.node);
        };
        const typename Module::Block& block = function()[now_.block];
        if (now_.next == block.instructions.size()) return carry_out(block.terminator);
        ++now_.next;
        carry_out(block.instructions[now_.next - 1]);
    }

    void execute(const Operation& operation) {
        const Word result = run_on_cpu(operation);
        if (operation.opcode->writes_r) at(operation.r) = result;
    }

    void execute(const Check& check) {
        if (holds(check.fails)) throw Fault{FaultKind::subscript, "array subscript out of range"};
    }

    void execute(const Move& move) { at(move.to) = read(move.from); }
    void execute(const Spill& spill) { run_on_cpu({.opcode = ST, .r = spill.from, .symbol = spill.slot}); }
    void execute(const Reload& reload) { at(reload.to) = run_on_cpu({.opcode = LD, .symbol = reload.slot}); }
    void execute(const LoadConstant& load) { at(load.to) = value_of_constant(load.to.value); }
    void execute(const MoveStack& /*move*/) {}  // Each call has a provisional frame in any case.
    void execute(const Halt& halt) { run_on_cpu({.opcode = halt.status ? EXIT : HALT, .r = halt.status}); }
    void execute(const Jump& jump) { follow(jump.edge); }

    void execute(const Branch& branch) {
        if (!branch.exact) return follow(holds(branch.condition) ? branch.taken : branch.otherwise);
        const auto& [left, right, bound] = *branch.exact;
        const bool is_taken = tac::holds(branch.condition.relation, read(left), right ? read(right) : bound);
        follow(is_taken ? branch.taken : branch.otherwise);
    }

    void execute(const JumpTable& table) {
        const Word row = runtime::subtract(read(table.index), table.first, cpu_.bits());
        if (row < 0 || row >= std::ssize(table.rows)) throw Fault{FaultKind::memory, "jump outside a table"};
        follow(table.rows[row]);
    }

    void execute(const Call& call) {
        read_arguments(call.arguments);
        const Word frame = now_.frame + layout_.frames[now_.function].words;
        callers_.push_back(now_);
        enter(call.callee, frame, values_.size(), ticket());
    }

    /// A static frame outlives a tail call, whose arguments may point into it.
    void execute(const TailCall& call) {
        read_arguments(call.arguments);
        const Word frame = now_.frame + (function().stacked ? 0 : layout_.frames[now_.function].words);
        enter(call.callee, frame, now_.first_value, read(call.link));
    }

    void execute(const Return& leave) {
        const std::optional<Return::SavedLink>& saved = leave.saved_link;
        const Word link = saved ? run_on_cpu({.opcode = LD, .s = saved->base, .d = saved->d, .symbol = saved->slot})
                                : read(leave.link);
        const Word result = read(leave.value);
        if (link != ticket() || callers_.empty()) throw Fault{FaultKind::memory, "return to a wrong address in memory"};
        values_.resize(now_.first_value);
        now_ = callers_.back();
        callers_.pop_back();
        if (const Register* into = result_of(function()[now_.block].instructions[now_.next - 1])) at(*into) = result;
    }

    void execute(const ReturnIf& early) {
        if (holds(early.condition)) execute(early.leave);
    }

    void follow(const Edge& edge) {
        now_.block = edge.target;
        now_.next = 0;
    }

    void read_arguments(const std::vector<Register>& arguments) {
        arguments_.clear();
        for (const Register argument : arguments) arguments_.push_back(read(argument));
    }

    void enter(FunctionId id, Word frame, std::size_t first_value, Word link) {
        constexpr std::size_t most_values = std::size_t{1} << 25, deepest = std::size_t{1} << 24;
        now_ = {id, module_.functions[id].entry(), 0, first_value, frame};
        const bool full = !is_framed && frame + layout_.frames[id].words > cpu_.memory.size();
        if (full || first_value > most_values || callers_.size() > deepest)
            throw Fault{FaultKind::stack, "stack overflow"};
        if (!has_real_registers) values_.resize(first_value + function().values.size());
        if (function().link) at(function().link) = link;
        for (std::size_t i = 0; i < function().parameters.size(); ++i) at(function().parameters[i]) = arguments_[i];
        if (!is_framed) fetch_memory_parameters();
    }

    void fetch_memory_parameters() {
        for (Word index = 0; index < std::ssize(function().memory_parameters); ++index) {
            const ValueId parameter = function().memory_parameters[index];
            const Word argument = cpu_.memory.load(displacement(Outgoing{}, index));
            cpu_.memory.store(displacement(function().values[parameter].home, 0), argument);
            if (!has_real_registers) at({parameter}) = argument;
        }
    }

    const Module& module_;
    ProvisionalLayout layout_;
    Program program_;
    std::uint64_t max_steps_;
    tm::Cpu cpu_;
    std::array<Word, tiny_machine.register_count> registers_{};
    std::vector<Word> values_, arguments_;
    std::vector<Activation> callers_;
    Activation now_;
    bool running_ = true;
    std::uint32_t line_ = 0;
    runtime::Outcome outcome_;
};

}  // namespace

template <AnyModule Module>
runtime::Outcome interpret(const Module& module, runtime::Host& host, const runtime::RunOptions& options) {
    return MachineInterpreter(module, host, options).run();
}

template runtime::Outcome interpret(const Selected&, runtime::Host&, const runtime::RunOptions&);
template runtime::Outcome interpret(const LaidOut&, runtime::Host&, const runtime::RunOptions&);
template runtime::Outcome interpret(const Allocated&, runtime::Host&, const runtime::RunOptions&);
template runtime::Outcome interpret(const Framed&, runtime::Host&, const runtime::RunOptions&);

}  // namespace cminus::tmir
