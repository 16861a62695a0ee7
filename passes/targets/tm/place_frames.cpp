// Turns symbols into numbers, and the allocator's moves and spills into the machine's own instructions.
//
//     spill r0:n to %n               ST r0:n, 1(r6) <%n>
//     push frame                     LDA r6, 2(r6)
//     call f()               =>      call f()
//     reload r0:n from %n            LD r0:n, -1(r6) <%n>
//
// The stack grows toward an end of memory in both layouts, so an overflow faults without a test.
#include "ir/mir/calls.hpp"
#include "passes/edit/machine.hpp"
#include "passes/pass.hpp"
#include "passes/targets/tm/addressing.hpp"

namespace cminus::tmir {
namespace {

/// For each block, whether the stack pointer is past the frame at its start.
IdVector<BlockId, bool> find_pushed_blocks(const Convention& convention, const Allocated::Function& function) {
    IdVector<BlockId, bool> starts_pushed(function.blocks.size());
    if (convention.frame_for_every_call) return starts_pushed;  // Each push is popped in its own block.
    const Graph graph(function);
    for (const BlockId block : graph.reverse_postorder()) {
        bool is_pushed = starts_pushed[block];
        for (const AllocatedInstruction& one : function[block].instructions) {
            if (const MoveStack* move = as<MoveStack>(one)) is_pushed = move->way == MoveStack::Way::push;
        }
        for (const BlockId next : graph.successors(block)) starts_pushed[next] = is_pushed;
    }
    return starts_pushed;
}

/// Lowers the instructions of one block.
class FrameLowering {
public:
    FrameLowering(const ModuleData& module, const FunctionData& function, bool is_pushed)
        : module_(module), function_(function), is_pushed_(is_pushed) {}

    std::vector<FramedInstruction> run(std::vector<AllocatedInstruction>& instructions) && {
        using enum Operation::Origin;
        code_.reserve(instructions.size());
        for (AllocatedInstruction& one : instructions) {
            position_ = one.position;
            match(
                one.node, [&](const Operation& operation) { emit(operation, program, one.comment); },
                [&](const Move& copy) { emit(addressed(LDA, copy.to, {}, copy.from), move); },
                [&](const Spill& store) { emit(addressed(ST, store.from, {store.slot}), spill); },
                [&](const Reload& load) { emit(addressed(LD, load.to, {load.slot}), reload); },
                [&](const LoadConstant& load) {
                    emit(load_constant(load.to, *function_.values[load.to.value].constant), reload);
                },
                [&](const MoveStack& stack) { move_stack_pointer(stack); },
                [&](OneOf<Check, Call> auto& same) { code_.push_back({std::move(same), position_}); });
        }
        return std::move(code_);
    }

private:
    Word displacement_of(const Operation& operation) const {
        const Word frame = function_.frame_words, d = operation.d;
        const int bits = module_.machine.word_bits;
        return match(
            operation.symbol, [&](NoSymbol) { return d; },
            [&](GlobalId global) { return runtime::add(d, module_.globals[global].offset, bits); },
            [&](SlotId slot) {
                return runtime::add(d, *function_.slots[slot].offset - (is_pushed_ ? frame : 0), bits);
            },
            [&](Outgoing) { return -frame - book_frame_header - d; });
    }

    void emit(Operation operation, Operation::Origin origin, const char* comment = nullptr) {
        // Only the checker of the allocation had a use for a copy that stays in its register.
        if (operation.is_copy() && operation.r.number == operation.s.number) return;
        operation.origin = origin;
        operation.d = displacement_of(operation);
        if (!operation.s) operation.s = base_of(module_, function_, operation.symbol);
        if (!operation.s && operation.opcode == LDA) operation.opcode = LDC;
        code_.push_back({operation, position_, comment});
    }

    void move_stack_pointer(const MoveStack& move) {
        const auto add = [&](Opcode opcode, Register r, Word d, Register s, const char* comment) {
            code_.push_back({addressed(opcode, r, {.d = d}, s), position_, comment});
        };
        const Word frame = function_.frame_words;
        is_pushed_ = move.way == MoveStack::Way::push;
        if (move.way == MoveStack::Way::start) {
            add(LDC, sp, move.bottom, {}, "start the stack");
        } else if (!has_book_layout(module_)) {
            add(LDA, sp, is_pushed_ ? frame : -frame, sp, is_pushed_ ? "push frame" : "pop frame");
        } else if (is_pushed_) {
            add(ST, fp, -frame, fp, "save fp");
            add(LDA, fp, -frame, fp, "push frame");
        } else {
            add(LD, fp, 0, fp, "pop frame");
        }
    }

    const ModuleData& module_;
    const FunctionData& function_;
    bool is_pushed_;
    Position position_;
    std::vector<FramedInstruction> code_;
};

/// A callee, or the caller that is returned to, reads the base registers. Liveness must know that.
void finish_calls_and_returns(const Framed& module, const Calls& calls, Framed::Function& function) {
    const auto hand_on_bases = [&](auto* call) {
        if (call)
            call->bases =
                function.reserved | (calls.uses_stack(call->callee) ? module.functions[call->callee].reserved : 0);
    };
    for (const BlockId block : function.order) {
        for (FramedInstruction& one : function[block].instructions) hand_on_bases(as<Call>(one));
        hand_on_bases(as<TailCall>(function[block].terminator));
        Return* leave = as<Return>(function[block].terminator);
        if (!leave) continue;
        leave->bases = function.reserved;
        if (!leave->saved_link) continue;
        const SlotId slot = leave->saved_link->slot;
        leave->saved_link = {slot, *function.slots[slot].offset, base_of(module, function, slot)};
    }
}

void add_book_prelude(const ModuleData& module, Framed::Function& start) {
    std::vector<FramedInstruction>& code = start[start.entry()].instructions;
    code.insert(code.begin(),
                {{addressed(LD, gp, {}, real(0)), {}, "load gp with the highest address"},
                 {addressed(LDA, fp, {.d = -module.global_words}, gp), {}, "start the stack under the globals"},
                 {addressed(ST, real(0), {}, real(0)), {}, "clear word 0"}});
}

}  // namespace

Framed place_frames(Allocated source, Context& /*context*/) {
    const ModuleData data = source;
    IdVector<BlockId, bool> starts_pushed;
    const auto lower = [&](const Allocated::Function& function, BlockId block,
                           std::vector<AllocatedInstruction>& code) {
        if (block == function.entry()) starts_pushed = find_pushed_blocks(*data.convention, function);
        return FrameLowering(data, function, starts_pushed[block]).run(code);
    };
    Framed module = to_stage<Framed>(std::move(source), lower);

    const Calls calls(module);
    for (Framed::Function& function : module.functions) finish_calls_and_returns(module, calls, function);
    if (has_book_layout(module)) add_book_prelude(module, module.functions[module.start]);
    return module;
}

}  // namespace cminus::tmir
