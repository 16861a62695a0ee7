// Chooses RISC-V instructions for three-address code, one operation at a time (macro expansion).
//
//     j = add i, 1                           addi j, i, 1
//     x = load table[j]              =>      slli t, j, 2
//                                            add t.1, #@table, t
//                                            load x, 0(t.1)
//     branch lt x, 7 -> a, b                 blt x, #7, a else b
//
// The registers are virtual. RISC-V's division already gives what the languages want for the smallest integer over -1.
#include <bit>

#include "passes/pass.hpp"
#include "passes/targets/native/selector.hpp"
#include "passes/targets/riscv64/target.hpp"

namespace cminus::riscv64 {
namespace {

// In the order of `tac::Arithmetic`.
constexpr std::array integer_opcodes{&add, &sub, &mul, &div, &rem};
constexpr std::array real_opcodes{&fadd, &fsub, &fmul, &fdiv};

/// The operand as the constant of an instruction, even if it is negated or one is added.
std::optional<Word> small_constant(const tac::Operand& operand) {
    const std::optional<Word> value = tac::constant_of(operand);
    constexpr Word limit = (1 << (immediate_bits - 1)) - 1;
    return value && *value > -limit && *value < limit ? value : std::nullopt;
}

class RiscVSelector final : public Selector {
public:
    using Selector::Selector;

private:
    Register operand(const tac::Operand& value) { return tac::constant_of(value) == 0 ? zero : in_register(value); }

    void arithmetic(Register result, const tac::Binary& binary) override {
        using tac::Arithmetic;
        const auto& [op, left, right] = binary;
        const std::optional<Word> small = small_constant(right);
        if (small && (op == Arithmetic::add || op == Arithmetic::sub)) {
            emit(&addi, result, operand(left), op == Arithmetic::add ? *small : -*small);
        } else if (op == Arithmetic::mul && exponent_of(right)) {
            emit(&slli, result, operand(left), *exponent_of(right));
        } else {
            emit(integer_opcodes[static_cast<std::size_t>(op)], result, operand(left), operand(right));
        }
    }

    void keep_bits(Register result, Register source, Word mask) override {
        if (fits_bits(mask, immediate_bits)) {
            emit(&andi, result, source, mask);
        } else {
            emit(&bit_and, result, source, constant({.d = mask}));
        }
    }

    void real_arithmetic(Register result, tac::Arithmetic op, Register left, Register right) override {
        emit(real_opcodes[static_cast<std::size_t>(op)], result, left, right);
    }

    /// The machine has only "less than", so the others exchange the operands, or negate the answer.
    void compare(Register result, const tac::Compare& comparison) override {
        using enum Relation;
        const auto& [relation, left, right] = comparison;
        if (relation == eq || relation == ne) {
            const Register difference = tac::constant_of(right) == 0 ? operand(left) : temporary();
            if (tac::constant_of(right) != 0) arithmetic(difference, {tac::Arithmetic::sub, left, right});
            emit(relation == eq ? &seqz : &snez, result, difference);
            return;
        }
        const std::optional<Word> small = small_constant(right);
        const bool negates = relation == ge || (relation == le && !small);
        const Register answer = negates ? temporary() : result;
        if (small && relation != gt) {
            emit(&slti, answer, operand(left), relation == le ? *small + 1 : *small);
        } else if (relation == lt || relation == ge) {
            emit(&slt, answer, operand(left), operand(right));
        } else {
            emit(&slt, answer, operand(right), operand(left));
        }
        if (negates) emit(&xori, result, answer, 1);
    }

    void compare_reals(Register result, Relation relation, Register left, Register right) override {
        using enum Relation;
        if (relation == gt || relation == ge) return compare_reals(result, mirrored(relation), right, left);
        if (relation == ne) {
            emit(&xori, result, emit(&feq, temporary(), left, right), 1);
        } else {
            emit(relation == lt ? &flt : relation == le ? &fle : &feq, result, left, right);
        }
    }

    void integer_to_real(Register result, Register source) override { emit(&to_real, result, source); }

    /// The machine saturates, but takes NaN for the largest integer. NaN alone is not equal to itself.
    void real_to_integer(Register result, Register source) override {
        const Register saturated = emit(&to_integer, temporary(), source);
        const Register is_number = emit(&feq, temporary(), source, source);
        emit(&mul, result, saturated, is_number);
    }

    Place element(const tac::Operand& base, Register index, Word bytes) override {
        const Register scaled = emit(&slli_address, temporary(), index, std::countr_zero<std::uint64_t>(word_bytes()));
        const bool is_near = fits_bits(bytes, immediate_bits);
        const Register start = is_near ? in_register(base) : far_element(base, bytes);
        return {.base = emit(&add_address, temporary(), start, scaled), .bytes = is_near ? bytes : 0};
    }

    /// An array's address is a constant, which may stay in a register. A scalar's is not worth one.
    Place fixed_element(const tac::Operand& base, Word bytes) override {
        if (is<SlotId>(base) || (is_scalar_global(base) && bytes == 0))
            return {.symbol = symbol_of(base), .bytes = bytes};
        if (fits_bits(bytes, immediate_bits)) return {.base = in_register(base), .bytes = bytes};
        return {.base = far_element(base, bytes)};
    }

    Register far_element(const tac::Operand& base, Word bytes) {
        if (is<GlobalId>(base) && is_inside(base, bytes)) return constant({symbol_of(base), bytes});
        return emit(&add_address, temporary(), in_register(base), constant({.d = bytes}));
    }

    void take_address(Register result, const Place& place) override {
        if (!place.base) {
            emit(is<SlotId>(place.symbol) ? &slot_address : &lla, result, place);
        } else if (place.bytes == 0) {
            emit(&mv, result, place.base);
        } else {
            emit(&addi_address, result, place.base, place.bytes);
        }
    }

    void store(const tac::Operand& value, const Place& place) override {
        if (!is_zero(value)) return Selector::store(value, place);
        emit(&riscv64::store, zero, place);
    }

    Condition condition(Relation relation, const tac::Operand& left, const tac::Operand& right) override {
        return {relation, operand(left), tac::constant_of(right) == 0 ? Register{} : in_register(right)};
    }
};

}  // namespace

Selected select_riscv64(hosted::Module source, Context& /*context*/) {
    return select_module(std::move(source), target, [](const Origin& origin) { return RiscVSelector(origin).run(); });
}

}  // namespace cminus::riscv64
