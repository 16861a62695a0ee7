// Chooses x86-64 instructions for three-address code, one operation at a time (macro expansion).
//
//     j = add i, 1                           add j, i, 1
//     x = load table[j]              =>      load x, 0(#@table)[j]
//     branch lt x, 7 -> a, b                 jl x, 7, a else b
//
// The registers are virtual, and each instruction still has three addresses. Where the machine's division and
// conversion differ from the languages', a branch takes care of the rare case.
#include <bit>

#include "passes/pass.hpp"
#include "passes/targets/native/selector.hpp"
#include "passes/targets/x86_64/target.hpp"

namespace cminus::x86_64 {
namespace {

/// In the order of `tac::Arithmetic`.
constexpr std::array real_opcodes{&fadd, &fsub, &fmul, &fdiv};

/// The operand as the constant of an instruction, even if it is negated.
std::optional<Word> small_constant(const tac::Operand& operand) {
    const std::optional<Word> value = tac::constant_of(operand);
    return value && *value > INT32_MIN && *value <= INT32_MAX ? value : std::nullopt;
}

/// For every 32-bit `n` that is not negative, `n / divisor` is `n * multiplier >> shift` (Granlund and Montgomery).
struct Reciprocal {
    Word multiplier;
    int shift;
};

/// The divisor is above 2, and no power of it. The multiplier is rounded up, by too little to reach the next integer.
Reciprocal reciprocal_of(Word divisor) {
    for (int shift = 32; true; ++shift) {
        const Word multiplier = (Word{1} << shift) / divisor + 1;
        const Word excess = multiplier * divisor - (Word{1} << shift);
        if (excess < Word{1} << (shift - 31)) return {multiplier, shift};
    }
}

class X86Selector final : public Selector {
public:
    using Selector::Selector;

private:
    /// With the right operand as a constant, if it can be one.
    Register emit_either(Opcode opcode, Register result, Register left, const tac::Operand& right) {
        const std::optional<Word> small = small_constant(right);
        return small ? emit(opcode, result, left, *small) : emit(opcode, result, left, in_register(right));
    }

    void arithmetic(Register result, const tac::Binary& binary) override {
        using tac::Arithmetic;
        const auto& [op, left, right] = binary;
        if (op == Arithmetic::add) {
            emit_either(&add, result, in_register(left), right);
        } else if (op == Arithmetic::sub) {
            subtract(result, left, right);
        } else if (op == Arithmetic::mul) {
            multiply(result, in_register(left), right);
        } else {
            division(result, op == Arithmetic::rem, in_register(left), right);
        }
    }

    void keep_bits(Register result, Register source, Word mask) override {
        emit_either(&bit_and, result, source, tac::Integer{mask});
    }

    void subtract(Register result, const tac::Operand& left, const tac::Operand& right) {
        if (const std::optional<Word> small = small_constant(right)) {
            emit(&add, result, in_register(left), -*small);
        } else if (tac::constant_of(left) == 0) {
            emit(&neg, result, in_register(right));
        } else {
            emit(&sub, result, in_register(left), in_register(right));
        }
    }

    Register multiply(Register result, Register left, const tac::Operand& right) {
        if (const std::optional<int> exponent = exponent_of(right)) return emit(&shl, result, left, *exponent);
        const std::optional<Word> small = small_constant(right);
        if (small == 3 || small == 5 || small == 9) return emit(&lea_multiple, result, left, *small - 1);
        return small ? emit(&imul_constant, result, left, *small) : emit(&imul, result, left, in_register(right));
    }

    /// The machine would trap on the smallest integer over -1.
    void division(Register result, bool wants_remainder, Register dividend, const tac::Operand& divisor) {
        const auto by_minus_one = [&] {
            wants_remainder ? emit(&x86_64::constant, result, {}, 0) : emit(&neg, result, dividend);
        };
        const auto by_machine = [&] {
            emit(wants_remainder ? &remainder : &divide, result, dividend, in_register(divisor));
        };
        const std::optional<Word> known = tac::constant_of(divisor);
        if (!known)
            return if_else({.relation = Relation::eq, .left = in_register(divisor), .bound = -1}, by_minus_one,
                           by_machine);
        if (*known == -1) return by_minus_one();
        if (*known < 2 || (word_bits() == 64 && !exponent_of(divisor))) return by_machine();

        const Register quotient = wants_remainder ? temporary() : result;
        if (const std::optional<int> exponent = exponent_of(divisor)) {
            divide_by_shifting(quotient, dividend, *exponent);
        } else {
            divide_by_multiplying(quotient, dividend, reciprocal_of(*known));
        }
        if (wants_remainder) emit(&sub, result, dividend, multiply(temporary(), quotient, divisor));
    }

    /// A shift rounds down, so a negative dividend first gains all but one of the divisor.
    void divide_by_shifting(Register quotient, Register dividend, int exponent) {
        const Register sign = exponent == 1 ? dividend : emit(&sar, temporary(), dividend, word_bits() - 1);
        const Register bias = emit(&shr, temporary(), sign, word_bits() - exponent);
        emit(&sar, quotient, emit(&add, temporary(), bias, dividend), exponent);
    }

    /// This rounds down too, so a negative quotient gains one.
    void divide_by_multiplying(Register quotient, Register dividend, Reciprocal reciprocal) {
        const Register wide = emit(&movslq, temporary(), dividend);
        const Register product = emit_either(&imulq, temporary(), wide, tac::Integer{reciprocal.multiplier});
        const Register rounded_down = emit(&sarq, temporary(), product, reciprocal.shift);
        emit(&sub, quotient, rounded_down, emit(&sar, temporary(), dividend, word_bits() - 1));
    }

    void real_arithmetic(Register result, tac::Arithmetic op, Register left, Register right) override {
        emit(real_opcodes[static_cast<std::size_t>(op)], result, left, right);
    }

    void compare(Register result, const tac::Compare& comparison) override {
        const auto& [relation, left, right] = comparison;
        emit_either(&comparisons[static_cast<std::size_t>(relation)], result, in_register(left), right);
    }

    void compare_reals(Register result, Relation relation, Register left, Register right) override {
        using enum Relation;
        if (relation == lt || relation == le) return compare_reals(result, mirrored(relation), right, left);
        emit(relation == gt ? &fgt : relation == ge ? &fge : relation == eq ? &feq : &fne, result, left, right);
    }

    void integer_to_real(Register result, Register source) override { emit(&to_real, result, source); }

    /// The machine gives the smallest integer for all that does not fit. One less than that is the largest.
    void real_to_integer(Register result, Register source) override {
        const Register truncated = emit(&to_integer, temporary(), source);
        const auto saturate = [&] {
            const Register is_positive = emit(&fgt, temporary(), source, in_register(tac::Real{0}));
            const Register is_number = emit(&feq, temporary(), source, source);
            emit(&imul, result, emit(&sub, temporary(), truncated, is_positive), is_number);
        };
        const Condition is_smallest{Relation::eq, truncated,
                                    in_register(tac::Integer{runtime::smallest_word(word_bits())})};
        if_else(is_smallest, saturate, [&] { emit(&movq, result, truncated); });
    }

    /// An index into a whole array is not negative unless an offset makes up for it, so it needs no widening.
    Place element(const tac::Operand& base, Register index, Word bytes) override {
        const bool may_be_negative = is<ValueId>(base) || bytes > 0 || !is_access();
        if (word_bits() == 32 && may_be_negative) index = emit(&movslq, temporary(), index);
        if (is<SlotId>(base)) return {.symbol = symbol_of(base), .index = index, .bytes = bytes};
        return {.base = in_register(base), .index = index, .bytes = bytes};
    }

    Place fixed_element(const tac::Operand& base, Word bytes) override {
        const bool can_be_named = is<SlotId>(base) || (is<GlobalId>(base) && is_inside(base, bytes));
        return can_be_named ? Place{.symbol = symbol_of(base), .bytes = bytes}
                            : Place{.base = in_register(base), .bytes = bytes};
    }

    void take_address(Register result, const Place& place) override { emit(&leaq, result, place); }

    Condition condition(Relation relation, const tac::Operand& left, const tac::Operand& right) override {
        const std::optional<Word> small = small_constant(right);
        if (small) return {.relation = relation, .left = in_register(left), .bound = static_cast<std::int32_t>(*small)};
        return {relation, in_register(left), in_register(right)};
    }
};

}  // namespace

Selected select_x86_64(hosted::Module source, Context& /*context*/) {
    return select_module(std::move(source), target, [](const Origin& origin) { return X86Selector(origin).run(); });
}

}  // namespace cminus::x86_64
