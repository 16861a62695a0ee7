// Makes each result overwrite its first operand, as the machine's instructions do (two-address code).
//
//     sub rdi, rsi, rdx      =>      movq rdi, rsi
//                                    sub rdi, rdi, rdx
//
// The allocator has tried to make the move needless. A sum never needs one, since `lea` has three addresses.
#include "passes/pass.hpp"
#include "passes/targets/x86_64/target.hpp"

namespace cminus::x86_64 {
namespace {

bool needs_rewriting(const FramedInstruction& one) {
    const Operation* operation = as<Operation>(one);
    return operation && operation->opcode->overwrites_s && operation->r.number != operation->s.number;
}

/// Gives what must come before the operation.
std::vector<Operation> rewrite(Operation& operation) {
    const Register result = real(operation.r.number);
    const bool is_real = contains(target.registers.real, result.number);
    const auto move = [&](Register to, Register from) {
        return Operation{.opcode = is_real ? &movaps : &movq, .r = to, .s = from, .origin = Operation::Origin::move};
    };

    const bool overwrites_t = operation.t && operation.t.number == result.number;
    if (overwrites_t && operation.opcode->commutes) {
        std::swap(operation.s, operation.t);
        return {};
    }
    if (operation.opcode == &add) {
        operation.opcode = operation.t ? &lea_sum : &lea_offset;
        return {};
    }
    const Register first = std::exchange(operation.s, result);
    if (!overwrites_t) return {move(result, first)};
    for (const Relation relation :
         {Relation::lt, Relation::le, Relation::gt, Relation::ge, Relation::eq, Relation::ne}) {
        if (operation.opcode != move_if(relation)) continue;
        operation.opcode = move_if(negated(relation));
        operation.t = first;
        return {};
    }
    if (is_real) {
        operation.t = real_scratch;
        return {move(real_scratch, result), move(result, first)};
    }
    // Of the integer operations, only a subtraction is left: `s - r` is `-r + s`.
    operation.opcode = &add;
    operation.t = first;
    return {{&neg, result, result}};
}

}  // namespace

Changed two_address_code(Framed::Function& function, Context& /*context*/) {
    Changed changed = Changed::no;
    for (const BlockId block : function.order) {
        std::vector<FramedInstruction> code;
        code.reserve(function[block].instructions.size());
        for (FramedInstruction& one : function[block].instructions) {
            if (needs_rewriting(one)) {
                for (const Operation& before : rewrite(get<Operation>(one.node)))
                    code.push_back({before, one.position});
                changed = Changed::yes;
            }
            code.push_back(std::move(one));
        }
        function[block].instructions = std::move(code);
    }
    return changed;
}

}  // namespace cminus::x86_64
