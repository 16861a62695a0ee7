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

/// Empty if nothing stands in the way.
std::string_view reason_to_keep_frame(const Function& function, Layout layout) {
    if (layout == Layout::book) return "in the book's layout every call has a frame of its own";
    if (function.stacked && !function.slots.empty())
        return "the callee may use this function's arrays, so its frame must stay";
    return {};
}

Changed make_tail_calls(const Module& module, Function& function, Remarks& remarks) {
    Changed changed = Changed::no;
    for (const BlockId id : function.order) {
        Block& block = function[id];
        const Terminator* leave = return_after(function, block);
        if (!leave || block.instructions.empty() || !block.instructions.back().is_call()) continue;
        Instruction& call = block.instructions.back();
        if (leave->t && leave->t != call.r) continue;
        if (const std::string_view reason = reason_to_keep_frame(function, module.layout); !reason.empty()) {
            remarks.missed(call.position, reason);
            continue;
        }
        remarks.done(call.position, "the call of '", module.functions[call.callee()].name, "' is a jump");
        call.kind = Kind::tail_call;
        call.r = {};
        call.s = function.link;
        block.terminator = {std::move(call)};
        block.instructions.pop_back();
        changed = Changed::yes;
    }
    if (changed == Changed::yes) remove_unreachable_blocks(function);
    return changed;
}

}  // namespace

Changed tail_calls(Module& module, Context& context) {
    Changed changed = Changed::no;
    for (Function& function : module.functions) changed |= make_tail_calls(module, function, context.remarks);
    return changed;
}

}  // namespace cminus::mir
