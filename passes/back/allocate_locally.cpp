// The simplest register allocator. Variables live in the frame: each use loads one and each assignment stores it, so
// the debugger always finds them. A temporary that never leaves its block stays in the lowest free register, and goes
// to the frame only if the registers run out or a call intervenes.

#include <algorithm>
#include <array>
#include <bit>

#include "ir/mir/calls.hpp"
#include "ir/mir/edit.hpp"
#include "passes/pass.hpp"

namespace cminus::mir {
namespace {

class LocalAllocator {
public:
    LocalAllocator(const Module& module, Function& function)
        : module_(module), function_(function), spans_(function.values.size()) {}

    void run() {
        find_temporaries();
        for (const BlockId block : function_.order) allocate(block);
    }

private:
    struct Span {
        BlockId block;
        const Instruction* last = nullptr;  ///< That mentions the value.
        bool lives_in_frame = false;
    };

    void find_temporaries() {
        for (const BlockId block : function_.order) {
            for_each_instruction(function_[block], [&](const Instruction& instruction) {
                const auto note = [&](Register operand) {
                    if (!operand.value) return;
                    Span& span = spans_[operand.value];
                    span.lives_in_frame |= span.block && span.block != block;
                    span.block = block;
                    span.last = &instruction;
                };
                for_each_use(instruction, note);
                note(instruction.r);
            });
        }
        for (Variable& variable : function_.variables) {
            if (!variable.value) continue;
            spans_[variable.value].lives_in_frame = true;
            variable.slot = home_of(function_, variable.value);
        }
        for (const ValueId parameter : function_.memory_parameters) spans_[parameter].lives_in_frame = true;
        for_each_incoming(function_, [&](Register incoming) { spans_[incoming.value].lives_in_frame = true; });
    }

    bool is_temporary(ValueId value) const { return !spans_[value].lives_in_frame && !function_.is_constant(value); }

    void allocate(BlockId id) {
        Block& block = function_[id];
        if (id == function_.entry()) {
            position_ = function_.position;
            for_each_incoming(function_, [&](Register incoming) { store(incoming); });
        }
        for (Instruction& instruction : block.instructions) {
            load_operands(instruction);
            const bool last = &instruction == &block.instructions.back();
            release_operands(instruction, last && block.terminator.is_exact() ? &block.terminator : nullptr);
            finish(instruction);
        }
        load_operands(block.terminator);
        release_operands(block.terminator, nullptr);
        holders_ = {};
        block.instructions.assign(std::move_iterator(code_.begin()), std::move_iterator(code_.end()));
        code_.clear();
    }

    void store(Register value) { code_.push_back(spill_value(value, home_of(function_, value.value), position_)); }

    void evict(int number) {
        const ValueId value = std::exchange(holders_[number], {});
        if (!value || !is_temporary(value)) return;
        if (!function_.values[value].home && !free_slots_.empty()) {
            function_.values[value].home = free_slots_.back();
            free_slots_.pop_back();
        }
        store({value, number});
    }

    int number_of(ValueId value) const {
        const auto found = std::ranges::find(holders_, value);
        return found == holders_.end() ? no_register : static_cast<int>(found - holders_.begin());
    }

    /// The lowest free register, or else the lowest that is not in use by the instruction at hand.
    int take_register(RegisterSet in_use) {
        const RegisterSet allowed = all_registers & ~function_.reserved & ~in_use;
        for (int number = 0; number < usable_registers; ++number) {
            if ((allowed & only(number)) && !holders_[number]) return number;
        }
        evict(std::countr_zero(allowed));
        return std::countr_zero(allowed);
    }

    void load(Register& operand, int number) {
        operand.number = number;
        holders_[number] = operand.value;
        code_.push_back(reload_value(function_, operand, position_));
    }

    void load_operands(Instruction& instruction) {
        position_ = instruction.position;
        if (instruction.kind == Kind::returns) return_through_memory(function_, instruction);
        if (instruction.is_call() || instruction.kind == Kind::returns) return load_fixed_operands(instruction);
        RegisterSet in_use = 0;
        for_each_use(instruction, [&](Register& operand) {
            if (operand.value) operand.number = number_of(operand.value);
            if (operand.number != no_register) in_use |= only(operand.number);
        });
        for_each_use(instruction, [&](Register& operand) {
            if (!operand.value) return;
            operand.number = number_of(operand.value);
            if (operand.number == no_register) load(operand, take_register(in_use));
            in_use |= only(operand.number);
        });
    }

    void load_fixed_operands(Instruction& instruction) {
        if (instruction.is_call()) {
            for (int number = 0; number < usable_registers; ++number) evict(number);
        }
        for_each_fixed_use(module_, instruction, [&](Register& operand, int number) {
            const int held = instruction.is_call() ? no_register : number_of(operand.value);
            if (held == no_register) return load(operand, number);
            if (held != number) code_.push_back(move_value(operand.value, number, held, position_));
            operand.number = number;
        });
        holders_ = {};
    }

    /// `comparison` is about to read the operands of its subtraction again.
    void release_operands(const Instruction& instruction, const Terminator* comparison) {
        for_each_use(instruction, [&](Register operand) {
            const ValueId value = operand.value;
            if (!value || (comparison && (comparison->s.value == value || comparison->t.value == value))) return;
            if (is_temporary(value) && spans_[value].last != &instruction) return;
            holders_[operand.number] = {};
            SlotId& home = function_.values[value].home;
            if (is_temporary(value) && home) free_slots_.push_back(std::exchange(home, {}));
        });
    }

    /// Emits the instruction, with a register for its result.
    void finish(Instruction& instruction) {
        const ValueId value = instruction.writes_r() ? instruction.r.value : ValueId{};
        if (value) {
            if (const int stale = number_of(value); stale != no_register) holders_[stale] = {};
            const bool in_place = instruction.is_copy() && !holders_[instruction.s.number];
            instruction.r.number = in_place ? instruction.s.number : take_register(0);
        }
        const bool is_read_later = value && spans_[value].last != &instruction;
        const Register result = code_.emplace_back(std::move(instruction)).r;
        if (!value) return;
        if (!is_temporary(value)) return store(result);
        if (is_read_later) holders_[result.number] = value;
    }

    const Module& module_;
    Function& function_;
    IdVector<ValueId, Span> spans_;
    std::array<ValueId, usable_registers> holders_{};
    std::vector<SlotId> free_slots_;
    std::vector<Instruction> code_;
    Position position_;
};

}  // namespace

Changed allocate_locally(Module& module, Context&) {
    for (Function& function : module.functions) use_standard_convention(function, module.layout);
    for (Function& function : module.functions) LocalAllocator(module, function).run();
    module.stage = Stage::allocated;
    return Changed::yes;
}

}  // namespace cminus::mir
