// Pushes a function's frame where it is first needed, and pops it on the way out.
//
//     entry: ble n, 0, base else more          entry: ble n, 0, base else more
//     base:  return                            base:  return
//     more:  call f()                  =>      more:  push frame
//            return                                   call f()
//                                                     pop frame
//                                                     return
//
// A path that makes no call and touches no slot needs no frame (shrink-wrapping).
#include <algorithm>

#include "ir/mir/calls.hpp"
#include "passes/edit/machine.hpp"
#include "passes/pass.hpp"
#include "passes/targets/native/isa.hpp"

namespace cminus::native {
namespace {

bool uses_frame(const FunctionData& function, const AllocatedInstruction& one) {
    const auto is_in_frame = [](const Symbol& symbol) { return is<SlotId>(symbol) || is<Outgoing>(symbol); };
    return match(
        one.node, [&](const Operation& operation) { return is_in_frame(operation.symbol); },
        [&](const LoadConstant& load) { return is_in_frame(function.values[load.to.value].constant->symbol); },
        [](const OneOf<Call, Spill, Reload> auto&) { return true; },
        [](const OneOf<Check, Move, MoveStack> auto&) { return false; });
}

/// The registers that the function changes, though it has promised its callers to keep them.
RegisterSet registers_to_save(const Allocated& module, const Allocated::Function& function) {
    const int return_address = module.target->isa->return_address;
    RegisterSet changed = 0;
    for (const BlockId block : function.order) {
        for (const AllocatedInstruction& one : function[block].instructions) {
            changed |= changed_by(module, one) & ~function.clobbers;
            if (as<Call>(one) && return_address != no_register) changed |= only(return_address);
        }
    }
    return changed;
}

/// The saved registers lie above the slots. The stack pointer is a multiple of 16 at every call.
void finish_frame(const Isa& isa, RegisterSet saved, FunctionData& function) {
    constexpr Word alignment = 16;
    NativeFunction& native = function.native;
    Word bytes = function.frame_words * register_bytes;
    for (RegisterSet rest = saved; rest != 0; rest &= rest - 1) {
        native.saves.push_back({std::countr_zero(rest), bytes});
        bytes += register_bytes;
    }
    const Word pushed_by_call = isa.return_address == no_register ? register_bytes : 0;
    native.frame_bytes = (bytes + pushed_by_call + alignment - 1) / alignment * alignment - pushed_by_call;
    for (Slot& slot : function.slots) {
        if (slot.is_callers) *slot.offset += native.frame_bytes + pushed_by_call;
    }
}

/// The blocks that any chain of steps leads to from the first, and those themselves.
template <class Step>
IdVector<BlockId, bool> spread(const Graph& graph, std::vector<BlockId> waiting, Step&& step) {
    IdVector<BlockId, bool> is_reached(graph.block_count());
    while (!waiting.empty()) {
        const BlockId block = waiting.back();
        waiting.pop_back();
        if (is_reached[block]) continue;
        is_reached[block] = true;
        for (const BlockId next : step(block)) waiting.push_back(next);
    }
    return is_reached;
}

/// A pointer into the frame, or a value in a saved register, may be read in a block that shows no need of the frame.
/// And variables that live there should last as long as their function.
bool must_keep_frame(const Isa& isa, const Allocated::Function& function, RegisterSet saved) {
    if ((saved & isa.convention.callee_saved) != 0) return true;
    if (std::ranges::any_of(function.variables, [](const Variable& variable) { return bool(variable.slot); }))
        return true;
    const auto names_slot = [&](const AllocatedInstruction& one) {
        if (const LoadConstant* load = as<LoadConstant>(one))
            return is<SlotId>(function.values[load->to.value].constant->symbol);
        return as<Operation>(one) && is<SlotId>(as<Operation>(one)->symbol);
    };
    return std::ranges::any_of(
        function.order, [&](BlockId block) { return std::ranges::any_of(function[block].instructions, names_slot); });
}

/// The blocks that need the frame, and those on the paths between them.
IdVector<BlockId, bool> find_framed_blocks(const Allocated& module, const Allocated::Function& function,
                                           const Graph& graph, RegisterSet saved) {
    const auto needs_frame = [&](const AllocatedInstruction& one) {
        return uses_frame(function, one) || (changed_by(module, one) & saved) != 0;
    };
    std::vector<BlockId> needy;
    for (const BlockId block : graph.reverse_postorder()) {
        if (std::ranges::any_of(function[block].instructions, needs_frame)) needy.push_back(block);
    }
    IdVector<BlockId, bool> is_framed = spread(graph, needy, [&](BlockId block) { return graph.successors(block); });
    if (must_keep_frame(*module.target->isa, function, saved)) return is_framed;

    const IdVector<BlockId, bool> leads_to_need =
        spread(graph, needy, [&](BlockId block) { return graph.predecessors(block); });
    for (const BlockId block : function.order) is_framed[block] = is_framed[block] && leads_to_need[block];
    return is_framed;
}

Changed add_prologue(const Allocated& module, Allocated::Function& function, Remarks& remarks) {
    const Graph graph(function);
    const RegisterSet saved = registers_to_save(module, function);
    const IdVector<BlockId, bool> is_framed = find_framed_blocks(module, function, graph, saved);
    if (std::ranges::none_of(function.order, [&](BlockId block) { return is_framed[block]; })) return Changed::no;
    finish_frame(*module.target->isa, saved, function);

    const AllocatedInstruction push{MoveStack{MoveStack::Way::push}, function.position};
    const std::size_t old_size = function.order.size();
    for (const BlockId block : graph.reverse_postorder()) {
        const Terminator& end = function[block].terminator;
        const AllocatedInstruction pop{MoveStack{MoveStack::Way::pop}, end.position};
        if (is_framed[block] && (as<Return>(end) || as<TailCall>(end))) function[block].instructions.push_back(pop);
        for (const BlockId next : graph.successors(block)) {
            if (is_framed[block] != is_framed[next])
                insert_on_edge(function, graph, block, next, {is_framed[next] ? push : pop});
        }
    }
    place_new_blocks(function, old_size);
    if (is_framed[function.entry()]) {
        std::vector<AllocatedInstruction>& entry = function[function.entry()].instructions;
        entry.insert(entry.begin(), push);
    } else {
        remarks.done(function.position, "'", function.name, "' pushes its frame only on the paths that need it");
    }
    return Changed::yes;
}

}  // namespace

Changed add_prologues(Allocated& module, Context& context) {
    Changed changed = Changed::no;
    for (Allocated::Function& function : module.functions) changed |= add_prologue(module, function, context.remarks);
    return changed;
}

}  // namespace cminus::native
