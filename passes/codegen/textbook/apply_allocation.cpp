#include "ir/mir/calls.hpp"
#include "passes/codegen/textbook/round.hpp"
#include "passes/edit/allocation.hpp"

namespace cminus::mir {
namespace {

class AllocationWriter {
public:
    AllocationWriter(const Allocated& module, Allocated::Function& function, const Round& round,
                     const IdVector<ValueId, int>& registers)
        : module_(module), function_(function), round_(round), registers_(registers) {}

    void rewrite(BlockId id) {
        if (id == function_.entry()) receive_parameters();
        Allocated::Block& block = function_[id];
        for (AllocatedInstruction& instruction : block.instructions) {
            name_operands(instruction);
            emit_with_result(instruction);
        }
        name_operands(block.terminator);
        block.instructions = std::exchange(code_, {});
    }

private:
    int register_of(ValueId range) const { return range ? registers_[range] : no_register; }

    void receive_parameters() {
        std::vector<Shipment> shipments;
        for_each_incoming(function_, [&](Register incoming) {
            if (registers_[incoming.value] == no_register) {
                code_.push_back(spill_value(function_, incoming, function_.position));
            } else {
                shipments.push_back({incoming.value, registers_[incoming.value], incoming.number});
            }
        });
        for (const ValueId parameter : function_.memory_parameters) {
            if (registers_[parameter] != no_register)
                shipments.push_back({parameter, registers_[parameter], no_register});
        }
        ship(function_, shipments, spare_, function_.position, code_);
    }

    template <class Instruction>
    void name_operands(Instruction& instruction) {
        std::vector<Shipment> shipments;
        for_each_use(instruction, [&](Register& used) {
            if (!used.value) return;
            const ValueId range = round_.range_read(&instruction, used.value);
            used.number = register_of(range);
            const bool is_carried = range && range != used.value;
            const bool is_loaded = std::ranges::count(shipments, used.value, &Shipment::value) > 0;
            if (is_carried && !is_loaded) shipments.push_back({used.value, used.number, no_register});
        });
        for_each_fixed_use(module_, function_, instruction, [&](Register& used, int number) {
            if (used.number != number) shipments.push_back({used.value, number, used.number});
            used.number = number;
        });
        Return* leave = as<Return>(instruction);
        if (leave && leave->link.number == no_register) return_through_memory(function_, *leave);
        ship(function_, shipments, spare_, instruction.position, code_);
    }

    void emit_with_result(AllocatedInstruction& instruction) {
        Register* result = result_of(instruction);
        if (!result) return code_.push_back(instruction);
        const ValueId range = round_.range_written(&instruction, result->value);
        result->number =
            as<Call>(instruction) ? result_register(module_, function_, result->value) : register_of(range);
        code_.push_back(instruction);

        if (range != result->value) {
            code_.push_back(spill_value(function_, *result, instruction.position));
        } else if (result->number != register_of(range)) {
            code_.push_back(move_value(result->value, register_of(range), result->number, instruction.position));
        }
    }

    const Allocated& module_;
    Allocated::Function& function_;
    const Round& round_;
    const IdVector<ValueId, int>& registers_;
    SlotId spare_;
    std::vector<AllocatedInstruction> code_;
};

}  // namespace

void apply_allocation(const Allocated& module, Allocated::Function& function, const Round& round,
                      const IdVector<ValueId, int>& registers) {
    AllocationWriter writer(module, function, round, registers);
    for (const BlockId block : round.problem().graph.reverse_postorder()) writer.rewrite(block);
}

}  // namespace cminus::mir
