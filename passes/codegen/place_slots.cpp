// Gives every slot its place in its frame, now that the spills are known.
//
//     slot table[8]                  slot table[8] at 2
//     slot link[1]           =>      slot link[1] at 0
//     slot n[1]                      slot n[1] at 1
//
// Where the stack moves only as far as it must, the single words come first. A call that returns before it uses its
// arrays then needs no room for them.
#include "passes/edit/frames.hpp"
#include "passes/pass.hpp"

namespace cminus::mir {
namespace {

/// An array that the optimiser has made into variables takes no words.
void empty_unused_slots(Allocated::Function& function) {
    IdVector<SlotId, bool> is_used(function.slots.size());
    const auto note = [&](const Symbol& symbol) {
        if (const auto* slot = get_if<SlotId>(&symbol)) is_used[*slot] = true;
    };
    for (const Variable& variable : function.variables) {
        if (variable.slot) note(variable.slot);
    }
    for (const BlockId block : function.order) {
        for (const AllocatedInstruction& one : function[block].instructions) {
            match(
                one.node, [&](const Operation& operation) { note(operation.symbol); },
                [&](const OneOf<Spill, Reload> auto& copy) { note(copy.slot); },
                [&](const LoadConstant& load) { note(function.values[load.to.value].constant->symbol); },
                [](const OneOf<Check, Call, Move, MoveStack> auto&) {});
        }
        const Return* leave = as<Return>(function[block].terminator);
        if (leave && leave->saved_link) note(leave->saved_link->slot);
    }
    for (const SlotId slot : function.slots.ids()) {
        if (!is_used[slot]) function.slots[slot].words = 0;
    }
}

void place_single_words(const ModuleData& module, FunctionData& function) {
    for (const SlotId slot : function.slots.ids()) {
        if (function.slots[slot].words <= 1) place_slot(module, function, slot);
    }
}

}  // namespace

Changed place_slots(Allocated& module, Context& /*context*/) {
    Changed changed = Changed::no;
    for (Allocated::Function& function : module.functions) {
        if (!module.convention->frame_for_every_call) {
            empty_unused_slots(function);
            place_single_words(module, function);
        }
        for (const SlotId slot : function.slots.ids()) place_slot(module, function, slot);
        changed |= changed_if(!function.slots.empty());
    }
    return changed;
}

}  // namespace cminus::mir
