#include "passes/targets/tm/emitter.hpp"

namespace cminus::tmir {

std::optional<Constant> as_constant(const tac::Operand& operand) {
    using Result = std::optional<Constant>;
    return match(
        operand, [](ValueId) -> Result { return std::nullopt; },
        [](tac::Integer integer) -> Result { return Constant{.d = integer.value}; },
        [](tac::Real real) -> Result { return Constant{.d = real.bits}; },
        [](StringId string) -> Result { return Constant{.d = string.index}; },
        [](OneOf<GlobalId, SlotId> auto symbol) -> Result { return Constant{symbol}; });
}

Register Emitter::compute(Opcode opcode, Register r, Register s, Register t) {
    emit(Operation{opcode, r, s, t});
    return r;
}

void Emitter::at_sum(Opcode opcode, Register r, const tac::Operand& left, const tac::Operand& right, Word offset) {
    // The constant parts go into the displacement, and the others into one register.
    Constant d = as_constant(left).value_or(Constant{});
    d.d = runtime::add(d.d, runtime::add(offset, as_constant(right).value_or(Constant{}).d, word_bits_), word_bits_);
    const Register first{tac::value_of(left)}, second{tac::value_of(right)};
    Register s = first ? first : second;
    if (first && second) s = compute(ADD, temporary(), first, second);
    emit(opcode == LDA && !s ? load_constant(r, d) : addressed(opcode, r, d, s));
}

Register Emitter::subtract(Register into, const tac::Operand& left, const tac::Operand& right) {
    if (const std::optional<Word> number = tac::constant_of(right)) {
        at_sum(LDA, into, left, tac::Integer{runtime::subtract(0, *number, word_bits_)});
    } else {
        emit(Operation{SUB, into, in_register(left), in_register(right)});
    }
    return into;
}

Register Emitter::constant(const Constant& wanted) {
    const auto* global = get_if<GlobalId>(&wanted.symbol);
    const auto* slot = get_if<SlotId>(&wanted.symbol);
    ValueId& value = constants_[{global ? *global : GlobalId{}, slot ? *slot : SlotId{}, wanted.d}];
    if (!value) value = function_.values.add({"constant", wanted});
    return {value};
}

Register Emitter::in_register(const tac::Operand& operand) {
    const std::optional<Constant> fixed = as_constant(operand);
    return fixed ? constant(*fixed) : Register{tac::value_of(operand)};
}

}  // namespace cminus::tmir
