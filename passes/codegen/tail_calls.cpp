// Turns a call whose result is returned at once into a jump (tail-call elimination).
//
//     call t = g(x)          =>     tail call g(x), returning to link
//     return t to link
//
// The callee gets this function's return address, and returns straight to its caller. Nothing needs saving across the
// call, and the stack does not grow.
#include "passes/edit/machine.hpp"
#include "passes/pass.hpp"

namespace cminus::mir {
namespace {

/// The return that follows the end of a block with no work between, if there is one.
const Return* return_after(const LaidOut::Function& function, const LaidOut::Block& block) {
    const Jump* jump = as<Jump>(block.terminator);
    if (!jump) return as<Return>(block.terminator);
    const LaidOut::Block& next = function[jump->edge.target];
    return next.instructions.empty() ? as<Return>(next.terminator) : nullptr;
}

/// Empty if nothing stands in the way.
std::string_view reason_to_keep_frame(const Convention& convention, const FunctionData& function) {
    if (convention.frame_for_every_call) return "in this layout every call has a frame of its own";
    if (function.native.keeps_c_convention) return "C may call this function, so it must put registers back last";
    if (function.frame_words > 0) return "arguments travel in this function's frame, so that must stay";
    if (function.stacked && !function.slots.empty())
        return "the callee may use this function's arrays, so its frame must stay";
    return {};
}

Changed make_tail_calls(const LaidOut& module, LaidOut::Function& function, Remarks& remarks) {
    const std::string_view obstacle = reason_to_keep_frame(*module.convention, function);
    Changed changed = Changed::no;
    for (const BlockId id : function.order) {
        LaidOut::Block& block = function[id];
        const Return* leave = return_after(function, block);
        const Call* call = block.instructions.empty() ? nullptr : as<Call>(block.instructions.back());
        if (!leave || !call || !call->callee || (leave->value && leave->value != call->result)) continue;
        const Position position = block.instructions.back().position;
        if (!obstacle.empty()) {
            remarks.missed(position, obstacle);
            continue;
        }
        remarks.done(position, "the call of '", module.functions[call->callee].name, "' is a jump");
        block.terminator = {TailCall{call->callee, call->arguments, function.link}, position};
        block.instructions.pop_back();
        changed = Changed::yes;
    }
    if (changed == Changed::yes) remove_unreachable_blocks(function);
    return changed;
}

}  // namespace

Changed tail_calls(LaidOut& module, Context& context) {
    Changed changed = Changed::no;
    for (LaidOut::Function& function : module.functions) changed |= make_tail_calls(module, function, context.remarks);
    return changed;
}

}  // namespace cminus::mir
