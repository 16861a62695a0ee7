// Ends a counter's life where its next value is computed, so that the two can share a register.
//
//     i.1 = add i, 1          i.1 = add i, 1
//     write line i.1    =>    write line i.1
//     store a[i], x           store a[i.1 - 1], x
//
// Otherwise it costs a copy on the way round (the lost-copy problem). The update moves down to its first use, and what
// follows uses the new value, with the difference folded into its constant.
#include "ir/analysis/loop_nest.hpp"
#include "ir/ssa/definitions.hpp"
#include "passes/pass.hpp"

namespace cminus::ssa {
namespace {

struct CounterUpdate {
    ValueId old_value, new_value;
    Word step;
    BlockId block;
};

std::vector<CounterUpdate> find_updates(const Function& function, const ControlFlow& flow, Remarks& remarks) {
    constexpr std::size_t most_carried = 256;  // Each update is moved past all the others.
    const Definitions definitions(function);
    std::vector<CounterUpdate> updates;
    for (const LoopId loop : flow.loops.ids()) {
        const Block& header = function[flow.loops[loop].header];
        if (header.phis.size() > most_carried) {
            remarks.missed(position_of(header.terminator), "this loop carries too many values, so it is left alone");
            continue;
        }
        for (const Phi& phi : header.phis) {
            const Operand& next = phi.from(flow.loops[loop].latches.front());
            const Sum sum = definitions.as_sum(next);
            if (sum.amount != 0 && value_of(sum.base) == phi.result) {
                updates.push_back({phi.result, value_of(next), sum.amount, definitions.block(next)});
            }
        }
    }
    return updates;
}

bool uses_value(const Instruction& instruction, ValueId wanted) {
    bool found = false;
    for_each_used_value(instruction, [&](ValueId value) { found |= value == wanted; });
    return found;
}

/// Moves the update past the uses of the old value that come before the first use of the new one.
bool delay(std::vector<Instruction>& instructions, const CounterUpdate& update) {
    const auto place = std::ranges::find(instructions, update.new_value, &Instruction::result);
    auto end = place + 1;
    for (auto later = end; later != instructions.end() && !uses_value(*later, update.new_value); ++later) {
        if (uses_value(*later, update.old_value)) end = later + 1;
    }
    std::rotate(place, place + 1, end);
    return end != place + 1;
}

/// The operands of an instruction that have a constant added to them for free, and that constant.
std::pair<std::array<Operand*, 2>, Word*> adjustable_parts(Instruction& instruction) {
    if (Address* address = address_of(instruction)) return {{&address->base, &address->index}, &address->offset};
    auto* sum = get_if<Binary>(&instruction.operation);
    if (!sum || sum->op != Arithmetic::add || !is<Integer>(sum->right)) return {};
    return {{&sum->left}, &get<Integer>(sum->right).value};
}

}  // namespace

Changed retire_counters(Function& function, Context& context) {
    const ControlFlow flow(function);
    const std::vector<CounterUpdate> updates = find_updates(function, flow, context.remarks);
    bool changed = false;
    IdVector<ValueId, const CounterUpdate*> computed_by(function.values.size()), passed(function.values.size());
    for (const CounterUpdate& update : updates) {
        changed |= delay(function[update.block].instructions, update);
        computed_by[update.new_value] = &update;
    }
    for (const BlockId block : flow.dominators.preorder()) {
        for (Instruction& instruction : function[block].instructions) {
            const auto [parts, constant] = adjustable_parts(instruction);
            for (Operand* part : parts) {
                const CounterUpdate* update = part && value_of(*part) ? passed[value_of(*part)] : nullptr;
                if (!update || !flow.dominators.dominates(update->block, block)) continue;
                context.remarks.done(instruction.position, "this now uses the counter's next value");
                *part = update->new_value;
                *constant = runtime::subtract(*constant, update->step, function.word_bits());
                changed = true;
            }
            if (const auto* update = instruction.result ? computed_by[instruction.result] : nullptr)
                passed[update->old_value] = update;
        }
    }
    return changed_if(changed);
}

}  // namespace cminus::ssa
