// Turns a call whose result is returned at once into a jump. The callee gets this function's return address, and
// returns straight to its caller; nothing needs saving across the call, and the stack does not grow.

#include "ir/mir/edit.hpp"
#include "passes/pass.hpp"

namespace cminus::mir {
namespace {

/// The return that follows the end of a block with no work between, if there is one.
const Terminator* return_after(const Function& function, const Block& block) {
    const Terminator* end = &block.terminator;
    if (end->kind == Kind::jump && function[end->target].instructions.empty()) end = &function[end->target].terminator;
    return end->kind == Kind::returns ? end : nullptr;
}

}  // namespace

Changed tail_calls(Module& module, Context& context) {
    Changed changed = Changed::no;
    for (Function& function : module.functions) {
        for (const BlockId id : function.order) {
            Block& block = function[id];
            const Terminator* leave = return_after(function, block);
            if (!leave || block.instructions.empty() || !block.instructions.back().is_call()) continue;
            const Instruction& call = block.instructions.back();
            if (leave->t && leave->t != call.r) continue;
            if (module.layout == Layout::book) {
                context.remarks.missed(call.position, "in the book's layout every call has a frame of its own");
            } else if (function.stacked && !function.slots.empty()) {
                context.remarks.missed(call.position,
                                       "the callee may use this function's arrays, so its frame must stay");
            } else {
                context.remarks.done(call.position, "the call of '", module.functions[call.callee()].name,
                                     "' is a jump");
                block.terminator = {{.kind = Kind::tail_call,
                                     .s = function.link,
                                     .symbol = call.symbol,
                                     .position = call.position,
                                     .arguments = call.arguments}};
                block.instructions.pop_back();
                changed = Changed::yes;
            }
        }
        if (changed == Changed::yes) remove_unreachable_blocks(function);
    }
    return changed;
}

}  // namespace cminus::mir
