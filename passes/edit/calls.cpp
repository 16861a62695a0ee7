#include "passes/edit/calls.hpp"

#include "passes/edit/edit.hpp"

namespace cminus::ssa {
namespace {

/// Gives a callee's values, slots and blocks their places in the caller.
struct Transplant {
    Function& caller;
    const Function& callee;
    IdVector<ValueId, ValueId> values{callee.values.size()};
    IdVector<SlotId, SlotId> slots{callee.slots.size()};
    IdVector<BlockId, BlockId> blocks{callee.blocks.size()};

    ValueId place(ValueId value) {
        if (!values[value]) values[value] = caller.values.add(callee.values[value]);
        return values[value];
    }

    Block place(Block block) {
        for_each_result(block, [&](ValueId& result) { result = place(result); });
        for_each_operand(block, [&](Operand& operand) {
            if (const ValueId value = value_of(operand)) operand = place(value);
            if (SlotId* slot = get_if<SlotId>(&operand)) *slot = slots[*slot];
        });
        for_each_successor(block.terminator, [&](BlockId& target) { target = blocks[target]; });
        for (Phi& phi : block.phis) {
            const PhiInputs original = std::exchange(phi.inputs, {});
            for (const auto& [from, value] : original) phi.inputs.add({blocks[from], value});
        }
        return block;
    }
};

/// Gives the callee's largest array the first of the `shared` slots, its next largest the second, and so on.
void share_slots(Transplant& transplant, std::vector<SlotId>& shared) {
    const IdVector<SlotId, Slot>& own = transplant.callee.slots;
    std::vector<SlotId> largest_first;
    for (const SlotId slot : own.ids()) largest_first.push_back(slot);
    std::ranges::stable_sort(largest_first, std::greater(), [&](SlotId slot) { return own[slot].words; });

    for (std::size_t rank = 0; rank < largest_first.size(); ++rank) {
        const Slot& wanted = own[largest_first[rank]];
        if (rank == shared.size()) shared.push_back(transplant.caller.slots.add(wanted));
        Slot& given = transplant.caller.slots[shared[rank]];
        given.words = std::max(given.words, wanted.words);
        transplant.slots[largest_first[rank]] = shared[rank];
    }
}

/// What followed the call moves to a new block, so a block's calls are best taken last to first.
void inline_call(Function& caller, BlockId block, std::size_t index, const Function& callee,
                 std::vector<SlotId>& shared_slots) {
    Transplant transplant{caller, callee};
    share_slots(transplant, shared_slots);
    for (const BlockId source : callee.order) transplant.blocks[source] = caller.add_block("");
    const BlockId after = caller.add_block(callee.name + ".done");

    std::vector<Instruction>& before = caller[block].instructions;
    const Instruction call = std::move(before[index]);
    std::ranges::move(std::span(before).subspan(index + 1), std::back_inserter(caller[after].instructions));
    before.resize(index);
    caller[after].terminator = caller[block].terminator;
    inherit_edges(caller, after, block);

    const std::vector<Operand>& arguments = get<Call>(call.operation).arguments;
    for (std::size_t i = 0; i < arguments.size(); ++i) {
        before.push_back({transplant.place(callee.parameters[i]), Copy{arguments[i]}, call.position});
    }
    caller[block].terminator = Jump{transplant.blocks[callee.entry()], call.position};

    Phi result{call.result, {}, call.position};
    for (const BlockId source : callee.order) {
        Block& copy = caller[transplant.blocks[source]];
        copy = transplant.place(callee[source]);
        if (source == callee.entry()) copy.name = callee.name;
        if (const auto* leave = get_if<Return>(&copy.terminator)) {
            if (call.result) result.inputs.add({transplant.blocks[source], *leave->value});
            copy.terminator = Jump{after, leave->position};
        }
    }
    if (call.result) caller[after].phis.push_back(std::move(result));
}

}  // namespace

IdVector<FunctionId, std::vector<CallPlace>> find_calls(Module& module) {
    IdVector<FunctionId, std::vector<CallPlace>> calls(module.functions.size());
    for (const FunctionId caller : module.functions.ids()) {
        for_each_instruction(module.functions[caller], [&](Instruction& instruction) {
            if (const auto* call = get_if<Call>(&instruction.operation))
                calls[call->callee].push_back({caller, &instruction});
        });
    }
    return calls;
}

bool slots_may_move(const Function& callee, FunctionId caller, const CallGraph& calls) {
    constexpr Word most_words = 1 << 14;
    Word words = 0;
    for (const Slot& slot : callee.slots) words += slot.words;
    return words <= (calls.reaches_recursion(caller) ? 0 : most_words);
}

bool inline_calls(Function& caller, const std::function<const Function*(BlockId, const Instruction&)>& choose) {
    const std::size_t original_blocks = caller.order.size();
    std::vector<SlotId> shared_slots;
    for (std::size_t i = 0; i < original_blocks; ++i) {
        const BlockId block = caller.order[i];
        for (std::size_t index = caller[block].instructions.size(); index-- > 0;) {
            const Instruction& instruction = caller[block].instructions[index];
            const Function* body = is<Call>(instruction.operation) ? choose(block, instruction) : nullptr;
            if (body) inline_call(caller, block, index, *body, shared_slots);
        }
    }
    if (caller.order.size() == original_blocks) return false;
    prune_blocks(caller);
    return true;
}

}  // namespace cminus::ssa
