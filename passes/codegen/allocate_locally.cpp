// The simplest register allocator, which looks at one block at a time.
//
//     ADD t, a, b                reload r0:a from %a
//     MUL x, t, a        =>      reload r1:b from %b
//                                ADD r0:t, r0:a, r1:b
//                                reload r1:a from %a
//                                MUL r0:x, r0:t, r1:a
//                                spill r0:x to %x
//
// Variables live in the frame: each use loads one and each assignment stores it, so the debugger always finds them. A
// temporary that never leaves its block stays in the lowest free register. It goes to the frame only if the registers
// run out or a call intervenes.
#include <algorithm>
#include <bit>

#include "ir/mir/calls.hpp"
#include "passes/edit/allocation.hpp"
#include "passes/edit/frames.hpp"
#include "passes/pass.hpp"

namespace cminus::mir {
namespace {

class LocalAllocator {
public:
    LocalAllocator(const Allocated& module, Allocated::Function& function)
        : module_(module),
          function_(function),
          lives_(function.values.size()),
          holders_(module.target->register_count) {}

    void run() {
        find_temporaries();
        for (const BlockId block : function_.order) allocate(block);
    }

private:
    struct Life {
        BlockId block;
        const void* last_mention = nullptr;  ///< An instruction or a terminator.
        bool is_in_frame = false;
    };

    void find_temporaries() {
        for (const BlockId block : function_.order) {
            for_each_instruction(function_[block], [&](const auto& instruction) {
                const auto note = [&](Register operand) {
                    if (!operand.value) return;
                    Life& life = lives_[operand.value];
                    const bool crosses_blocks = life.block && life.block != block;
                    life = {block, &instruction, life.is_in_frame || crosses_blocks};
                };
                for_each_use(instruction, note);
                if (const Register* result = result_of(instruction)) note(*result);
            });
        }
        for (Variable& variable : function_.variables) {
            if (!variable.value) continue;
            lives_[variable.value].is_in_frame = true;
            variable.slot = home_of(function_, variable.value);
        }
        for (const ValueId parameter : function_.memory_parameters) lives_[parameter].is_in_frame = true;
        for_each_incoming(function_, [&](Register incoming) { lives_[incoming.value].is_in_frame = true; });
    }

    bool is_temporary(ValueId value) const { return !lives_[value].is_in_frame && !function_.is_constant(value); }

    void allocate(BlockId id) {
        Allocated::Block& block = function_[id];
        if (id == function_.entry()) {
            position_ = function_.position;
            for_each_incoming(function_, [&](Register incoming) { spill(incoming); });
        }
        const Branch* branch = as<Branch>(block.terminator);
        for (AllocatedInstruction& instruction : block.instructions) {
            const bool feeds_exact_branch = &instruction == &block.instructions.back() && branch && branch->exact;
            load_operands(instruction);
            release_operands(instruction, feeds_exact_branch ? *branch->exact : Branch::Exact{});
            emit_with_result(instruction);
        }
        load_operands(block.terminator);
        release_operands(block.terminator, {});
        forget_registers();
        block.instructions.assign(std::move_iterator(code_.begin()), std::move_iterator(code_.end()));
        code_.clear();
    }

    void forget_registers() { std::ranges::fill(holders_, ValueId{}); }
    void spill(Register value) { code_.push_back(spill_value(function_, value, position_)); }

    void evict(int number) {
        const ValueId value = holders_[number];
        holders_[number] = {};
        if (!value || !is_temporary(value)) return;
        if (!function_.values[value].home && !free_slots_.empty()) {
            function_.values[value].home = free_slots_.back();
            free_slots_.pop_back();
        }
        spill({value, number});
    }

    int register_holding(ValueId value) const {
        const auto found = std::ranges::find(holders_, value);
        return found == holders_.end() ? no_register : static_cast<int>(found - holders_.begin());
    }

    /// The lowest free register, or else the lowest that is not in use by the instruction at hand.
    int take_register(ValueId value, RegisterSet in_use) {
        const RegisterSet allowed = usable_registers(module_, function_, function_.class_of(value)) & ~in_use;
        for (int number = 0; number < std::ssize(holders_); ++number) {
            if (contains(allowed, number) && !holders_[number]) return number;
        }
        evict(std::countr_zero(allowed));
        return std::countr_zero(allowed);
    }

    void load(Register& operand, int number) {
        operand.number = number;
        holders_[number] = operand.value;
        code_.push_back(reload_value(function_, operand, position_));
    }

    template <class Instruction>
    void load_operands(Instruction& instruction) {
        position_ = instruction.position;
        if (is_call(instruction)) return load_arguments(instruction);
        if (Return* leave = as<Return>(instruction)) return load_result(*leave);

        RegisterSet in_use = 0;
        for_each_use(instruction, [&](Register& operand) {
            if (operand.value) operand.number = register_holding(operand.value);
            if (operand.number != no_register) in_use |= only(operand.number);
        });
        for_each_use(instruction, [&](Register& operand) {
            if (!operand.value) return;
            operand.number = register_holding(operand.value);
            if (operand.number == no_register) load(operand, take_register(operand.value, in_use));
            in_use |= only(operand.number);
        });
    }

    template <class Instruction>
    void load_arguments(Instruction& call) {
        for (int number = 0; number < std::ssize(holders_); ++number) evict(number);
        for_each_fixed_use(module_, function_, call, [&](Register& operand, int number) { load(operand, number); });
        forget_registers();
    }

    void load_result(Return& leave) {
        return_through_memory(function_, leave);
        if (!leave.value) return;
        const int wanted = result_register(module_, function_, leave.value.value),
                  held = register_holding(leave.value.value);
        if (held == no_register) return load(leave.value, wanted);
        if (held != wanted) code_.push_back(move_value(leave.value.value, wanted, held, position_));
        leave.value.number = wanted;
    }

    /// An exact branch is about to read the operands of its subtraction again, so those stay.
    template <class Instruction>
    void release_operands(const Instruction& instruction, const Branch::Exact& still_needed) {
        for_each_use(instruction, [&](Register operand) {
            const ValueId value = operand.value;
            if (!value || value == still_needed.left.value || value == still_needed.right.value) return;
            if (is_temporary(value) && lives_[value].last_mention != &instruction) return;
            holders_[operand.number] = {};
            SlotId& home = function_.values[value].home;
            if (!is_temporary(value) || !home) return;
            free_slots_.push_back(home);
            home = {};
        });
    }

    /// A copy whose source has just died can stay where it is.
    int register_for_result(const AllocatedInstruction& instruction, ValueId value) {
        if (as<Call>(instruction)) return result_register(module_, function_, value);
        const Operation* operation = as<Operation>(instruction);
        const bool in_place = operation && operation->is_copy() && !holders_[operation->s.number];
        return in_place ? operation->s.number : take_register(value, 0);
    }

    void emit_with_result(AllocatedInstruction& instruction) {
        Register* written = result_of(instruction);
        if (!written) return code_.push_back(std::move(instruction));

        std::ranges::replace(holders_, written->value, ValueId{});  // That copy is stale.
        written->number = register_for_result(instruction, written->value);
        const Register result = *written;
        const bool is_read_later = lives_[result.value].last_mention != &instruction;
        code_.push_back(std::move(instruction));
        if (!is_temporary(result.value)) {
            spill(result);
        } else if (is_read_later) {
            holders_[result.number] = result.value;
        }
    }

    const Allocated& module_;
    Allocated::Function& function_;
    IdVector<ValueId, Life> lives_;
    std::vector<ValueId> holders_;  ///< The value in each register.
    std::vector<SlotId> free_slots_;
    std::vector<AllocatedInstruction> code_;
    Position position_;
};

}  // namespace

Allocated allocate_locally(LaidOut source, Context& /*context*/) {
    Allocated module = begin_allocation(std::move(source));
    for (Allocated::Function& function : module.functions) use_standard_convention(module, function);
    for (Allocated::Function& function : module.functions) LocalAllocator(module, function).run();
    return module;
}

}  // namespace cminus::mir
