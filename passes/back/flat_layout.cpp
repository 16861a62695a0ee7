// Lays memory out for speed. Globals lie at fixed low addresses, so `LD r,table(i)` reads an element in one step. Only
// a recursive function has its frame on the stack; any other is active at most once, so its frame is fixed too. Where
// no recursion is under way there is no stack pointer, and all seven registers are free.
//
// Arguments travel in registers, and any after the fifth through a global area.

#include "ir/mir/addressing.hpp"
#include "ir/mir/calls.hpp"
#include "ir/mir/edit.hpp"
#include "passes/pass.hpp"

namespace cminus::mir {
namespace {

void pass_surplus_in_memory(Module& module, Function& function) {
    constexpr std::size_t first = max_register_arguments;
    const auto word = [&](std::size_t index) { return argument_word(module, index - first); };
    store_arguments(function, first, word);

    std::vector<Instruction> loads;
    for (std::size_t i = first; i < function.parameters.size(); ++i) {
        loads.push_back(addressed(Opcode::LD, function.parameters[i], word(i), {}, function.position));
    }
    function.parameters.resize(function.parameters.size() - loads.size());
    std::vector<Instruction>& entry = function[function.entry()].instructions;
    entry.insert(entry.begin(), loads.begin(), loads.end());
}

/// A static frame takes its words even while a recursion that could use them is deep in the stack. Where the budget
/// cannot spare them, every frame goes on the stack.
void choose_frames(Module& module, bool all_on_stack, Remarks& remarks) {
    const Calls calls(module);
    for (const FunctionId id : calls.top_down()) {
        Function& function = module.functions[id];
        function.stacked = calls.recursive(id) || (all_on_stack && function.link);
        if (function.stacked) function.reserved = only(flat_stack_pointer);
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

Changed flat_layout(Module& module, Context& context) {
    module.layout = Layout::flat;
    module.stage = Stage::laid_out;
    choose_frames(module, context.budget.allowance().all_frames_on_stack, context.remarks);
    for (Function& function : module.functions) {
        add_bases_to_indices(module, function);
        pass_surplus_in_memory(module, function);
    }
    module.global_words = 1;  // Word 0 does not start as zero.
    for (Global& global : module.globals) {
        global.description.offset = module.global_words;
        module.global_words = more_memory(module.global_words, global.words, global.position);
    }
    return Changed::yes;
}

}  // namespace cminus::mir
