// Gives each static frame its address. It lies above those of all its callers, so frames that are never active together
// share their words, as in a linker's overlays. Here `main` calls both of the others:
//
//     main:  static a[4] at 0               main:  static a[4] at 1
//     left:  static b[2] at 0       =>      left:  static b[2] at 5
//     right: static c[3] at 0               right: static c[3] at 5
//
// It also finds where each stack starts, and the least memory that the program needs.
#include <algorithm>
#include <ranges>

#include "ir/mir/calls.hpp"
#include "passes/edit/frames.hpp"
#include "passes/pass.hpp"

namespace cminus::mir {
namespace {

/// The words that a frame takes whether or not its function is running. Where every call pushes one, a stack that
/// cannot hold each frame once is of no use, so those count too.
Word fixed_words(const ModuleData& module, const FunctionData& function) {
    return function.stacked && !module.convention->frame_for_every_call ? 0 : function.frame_words;
}

/// Gives the word at which each frame starts, and raises `data_words` to the end of the highest.
IdVector<FunctionId, Word> stack_up_frames(Allocated& module, const Calls& calls) {
    IdVector<FunctionId, Word> starts(module.functions.size(), module.global_words);
    const std::vector<std::span<const FunctionId>> cycles = calls.cycles_bottom_up();
    for (const std::span<const FunctionId> cycle : std::views::reverse(cycles)) {
        Word end = 0;
        for (const FunctionId id : cycle) end = std::max(end, starts[id]);
        for (const FunctionId id : cycle)
            end = more_memory(end, fixed_words(module, module.functions[id]), module.functions[id].position);
        for (const FunctionId id : cycle) {
            for (const FunctionId callee : calls.callees(id)) starts[callee] = std::max(starts[callee], end);
        }
        module.data_words = std::max(module.data_words, end);
    }
    return starts;
}

/// A stack starts just above the static frames that can be active with it, and so reuses the words of all others.
void place_stacks(Allocated& module, const Calls& calls, const IdVector<FunctionId, Word>& starts) {
    IdVector<FunctionId, Word> stack_words(module.functions.size());  // With each frame counted once.
    for (const std::span<const FunctionId> cycle : calls.cycles_bottom_up()) {
        Word bottom = 0, words = 0;
        for (const FunctionId id : cycle) {
            bottom = std::max(bottom, starts[id] + fixed_words(module, module.functions[id]));
            for (const FunctionId callee : calls.callees(id)) {
                bottom = std::max(bottom, module.functions[callee].stack_bottom);
                words = std::max(words, stack_words[callee]);
            }
        }
        const FunctionData& first = module.functions[cycle.front()];
        for (const FunctionId id : cycle) {
            if (first.stacked) words = more_memory(words, module.functions[id].frame_words, first.position);
        }
        const bool runs_with_stack = first.reserved != 0;
        if (runs_with_stack)
            module.data_words = std::max(module.data_words, more_memory(bottom, words, first.position));
        for (const FunctionId id : cycle) {
            module.functions[id].stack_bottom = bottom;
            stack_words[id] = words;
        }
    }
}

}  // namespace

Changed overlay_frames(Allocated& module, Context& /*context*/) {
    const Calls calls(module);
    module.data_words = module.global_words;
    const IdVector<FunctionId, Word> starts = stack_up_frames(module, calls);
    if (module.convention->frame_for_every_call) return Changed::no;

    place_stacks(module, calls, starts);
    Changed changed = Changed::no;
    for (const FunctionId id : module.functions.ids()) {
        FunctionData& function = module.functions[id];
        if (function.stacked) continue;
        for (Slot& slot : function.slots) *slot.offset += starts[id] * module.target->address_units_per_word;
        changed |= changed_if(!function.slots.empty());
    }
    return changed;
}

}  // namespace cminus::mir
