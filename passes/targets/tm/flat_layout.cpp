// Lays memory out for speed. Globals lie at fixed low addresses, so `LD r,table(i)` reads an element in one step.
//
//     global table[8]                 global table[8] at 1
//     function f(n)           =>      function f(n)
//         slot own[4]                     static own[4]
//
// Only a recursive function has its frame on the stack. Any other is active at most once, so its frame is fixed too.
// Where no recursion is under way there is no stack pointer, and all seven registers are free. Arguments travel in
// registers, and any after the fifth through a global area.

#include "ir/mir/calls.hpp"
#include "passes/edit/frames.hpp"
#include "passes/pass.hpp"
#include "passes/targets/tm/addressing.hpp"

namespace cminus::tmir {
namespace {

void pass_surplus_in_memory(LaidOut& module, LaidOut::Function& function) {
    const std::size_t first = module.convention->arguments.integer.size();
    const auto word = [&](std::size_t index) { return argument_word(module, index - first); };
    store_arguments(function, first, word);

    std::vector<VirtualInstruction> loads;
    for (std::size_t i = first; i < function.parameters.size(); ++i) {
        loads.push_back({addressed(LD, function.parameters[i], word(i)), function.position});
    }
    function.parameters.resize(function.parameters.size() - loads.size());
    std::vector<VirtualInstruction>& entry = function[function.entry()].instructions;
    entry.insert(entry.begin(), loads.begin(), loads.end());
}

/// A static frame takes its words even while a recursion that could use them is deep in the stack. Where the budget
/// cannot spare them, every frame goes on the stack.
void choose_frames(LaidOut& module, bool all_on_stack, Remarks& remarks) {
    const Calls calls(module);
    for (const FunctionId id : calls.top_down()) {
        FunctionData& function = module.functions[id];
        function.stacked = calls.recursive(id) || (all_on_stack && function.link);
        if (function.stacked) function.reserved = only(sp.number);
        if (calls.recursive(id)) {
            remarks.missed(function.position, "'", function.name, "' is recursive, so its frame is on the stack");
        } else if (function.stacked) {
            remarks.missed(function.position, "the size budget has no room for a static frame for '", function.name,
                           "'");
        } else if (function.link) {
            remarks.done(function.position, "'", function.name, "' has a static frame");
        }
        for (const FunctionId callee : calls.callees(id)) module.functions[callee].reserved |= function.reserved;
    }
}

}  // namespace

LaidOut flat_layout(Selected source, Context& context) {
    const Word registers = context.parameter("registers");
    LaidOut module = with_convention(std::move(source), flat_convention_within(registers), registers);
    choose_frames(module, context.budget.allowance().all_frames_on_stack, context.remarks);
    for (LaidOut::Function& function : module.functions) {
        add_bases_to_indices(module, function);
        pass_surplus_in_memory(module, function);
    }
    module.global_words = 1;  // Word 0 does not start as zero.
    for (Global& global : module.globals) {
        global.offset = module.global_words;
        module.global_words = more_memory(module.global_words, global.words, global.position);
    }
    return module;
}

}  // namespace cminus::tmir
