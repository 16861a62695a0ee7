// Turns slots into offsets, and the allocator's moves and spills into the machine's own instructions.
//
//     push frame                     addi sp, sp, -16
//                                    sd ra, 8(sp)
//     spill a0:n to %n       =>      sd a0:n, 0(sp) <%n>
//     call f()                       call f()
//
// A function that can recurse also tests the stack pointer as it pushes its frame.
#include "passes/edit/machine.hpp"
#include "passes/pass.hpp"
#include "passes/targets/native/isa.hpp"

namespace cminus::native {
namespace {

/// Lowers the instructions of one block.
class FrameLowering {
public:
    FrameLowering(const Target& target, const FunctionData& function)
        : target_(target), isa_(*target.isa), function_(function) {}

    std::vector<FramedInstruction> run(std::vector<AllocatedInstruction>& instructions) && {
        using enum Operation::Origin;
        const CommonOpcodes& opcodes = isa_.opcodes;
        code_.reserve(instructions.size());
        for (AllocatedInstruction& one : instructions) {
            position_ = one.position;
            match(
                one.node, [&](const Operation& operation) { emit(operation, program, one.comment); },
                [&](const Move& copy) { emit({opcodes.move[class_of(copy.to)], copy.to, copy.from}, move); },
                [&](const Spill& store) { emit(in_slot(opcodes.spill, store.from, store.slot), spill); },
                [&](const Reload& load) { emit(in_slot(opcodes.reload, load.to, load.slot), reload); },
                [&](const LoadConstant& load) {
                    emit(make_constant(isa_, load.to, *function_.values[load.to.value].constant, class_of(load.to)),
                         reload);
                },
                [&](const MoveStack& stack) { stack.way == MoveStack::Way::push ? prologue() : epilogue(); },
                [&](OneOf<Check, Call> auto& same) { code_.push_back({std::move(same), position_}); });
        }
        return std::move(code_);
    }

private:
    RegisterClass class_of(Register operand) const {
        return contains(target_.registers.real, operand.number) ? RegisterClass::real : RegisterClass::integer;
    }

    Operation in_slot(const ByClass<Opcode>& opcodes, Register r, SlotId slot) const {
        return {.opcode = opcodes[class_of(r)], .r = r, .symbol = slot};
    }

    void emit(Operation operation, Operation::Origin origin, const char* comment = nullptr) {
        if (operation.is_copy() && operation.r.number == operation.s.number) return;
        operation.origin = origin;
        const auto* slot = get_if<SlotId>(&operation.symbol);
        if (slot) operation.d += *function_.slots[*slot].offset;
        if (slot || is<Outgoing>(operation.symbol)) operation.s = isa_.stack_pointer();
        code_.push_back({operation, position_, comment});
    }

    void move_stack(Word bytes, Operation::Origin origin, const char* comment) {
        const Register sp = isa_.stack_pointer();
        if (bytes != 0) emit({isa_.opcodes.move_stack, sp, sp, {}, bytes}, origin, comment);
    }

    void transfer_saved(const ByClass<Opcode>& opcodes, Operation::Origin origin) {
        for (const auto& [number, offset] : function_.native.saves)
            emit({opcodes[class_of(real(number))], real(number), isa_.stack_pointer(), {}, offset}, origin);
    }

    void prologue() {
        move_stack(-function_.native.frame_bytes, Operation::Origin::push_frame, "push frame");
        const Condition overflows{Relation::lt, isa_.stack_pointer(), {}, Condition::Operands::stack_limit};
        if (function_.native.checks_stack) code_.push_back({Check{overflows, runtime::FaultKind::stack}, position_});
        transfer_saved(isa_.opcodes.spill, Operation::Origin::save);
    }

    void epilogue() {
        transfer_saved(isa_.opcodes.reload, Operation::Origin::reload);
        move_stack(function_.native.frame_bytes, Operation::Origin::pop_frame, "pop frame");
    }

    const Target& target_;
    const Isa& isa_;
    const FunctionData& function_;
    Position position_;
    std::vector<FramedInstruction> code_;
};

/// Liveness must know that the stack pointer, and what has been put back, is read after the function has left.
void hand_on_bases(Framed::Function& function) {
    RegisterSet bases = function.reserved;
    for (const NativeFunction::Save& save : function.native.saves) bases |= only(save.number);
    for (const BlockId block : function.order) {
        for (FramedInstruction& one : function[block].instructions) {
            if (Call* call = as<Call>(one)) call->bases = function.reserved;
        }
        if (Return* leave = as<Return>(function[block].terminator)) leave->bases = bases;
        if (TailCall* call = as<TailCall>(function[block].terminator)) call->bases = bases;
    }
}

}  // namespace

Framed lower_frames(Allocated source, Context& context) {
    const auto lower = [&](const FunctionData& function, BlockId, std::vector<AllocatedInstruction>& code) {
        return FrameLowering(context.target, function).run(code);
    };
    Framed module = to_stage<Framed>(std::move(source), lower);
    for (Framed::Function& function : module.functions) hand_on_bases(function);
    return module;
}

}  // namespace cminus::native
