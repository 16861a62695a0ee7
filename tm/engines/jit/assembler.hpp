// x86-64 code for single instructions: what lives in which register, and the cheapest way to do each
// operation given the facts. Where the code goes next is the translator's business.
#pragma once

#include <xbyak/xbyak.h>

#include <array>
#include <cstddef>

#include "tm/engines/jit/facts.hpp"

namespace cminus::tm::jit {

/// `rax`, `rcx` and `rdx` are scratch. On the 32-bit machine the upper half of every register is zero.
class Assembler : public Xbyak::CodeGenerator {
public:
    Assembler(void* buffer, std::size_t capacity, Limits limits) : CodeGenerator(capacity, buffer), limits_(limits) {}

protected:
    Xbyak::Reg32e sized(const Xbyak::Reg& any) const { return Xbyak::Reg32e(any.getIdx(), limits_.bits); }
    Xbyak::Reg32e host(int number) const { return sized(hosts_[number]); }

    void put_constant(const Xbyak::Reg32e& to, Word value);
    /// `to = d + reg[s]`. May use `rax`.
    void put_sum(const Xbyak::Reg32e& to, int s, Word d, const Facts& facts);
    /// For every action but memory accesses and jumps. Goes to `leave` for a divisor that `needs_divisor_check`.
    void calculate(const Decoded& op, const Facts& facts, const Xbyak::Label* leave);
    static bool needs_divisor_check(const Decoded& op, const Facts& facts);

    /// The word at `d + reg[s]`, which the facts must put inside data memory. May use `rax`.
    Xbyak::Address data_word(int s, Word d, const Facts& facts);
    Xbyak::Address checked_word(int s, Word d, const Facts& facts, const Xbyak::Label& outside);
    void check_range(const Xbyak::Reg32e& value, Range known, Range wanted, const Xbyak::Label& outside);

    /// A condition is that of a conditional jump, on `tested`.
    void jump_if(Opcode condition, const Xbyak::Reg32e& tested, const Xbyak::Label& target);
    void move_if(Opcode condition, const Xbyak::Reg32e& tested, const Xbyak::Reg32e& to, const Xbyak::Operand& from);
    static LabelType distance(const Xbyak::Label& label) { return label.getAddress() ? T_AUTO : T_NEAR; }

    /// These two do nothing if `rcx` meets the condition, and do not branch on it.
    void calculate_unless(Opcode idle, const Decoded& op);
    void access_unless(Opcode idle, const Decoded& op, const Facts& facts);

    const Limits limits_;
    const Xbyak::Reg64 memory_ = r15;
    const std::array<Xbyak::Reg64, pc_register> hosts_{rbx, rbp, rsi, rdi, r8, r9, r10};

private:
    void move(const Xbyak::Reg32e& to, const Xbyak::Reg32e& from);
    void subtract(const Decoded& op, const Facts& facts);
    void multiply(const Decoded& op, const Facts& facts);
    void multiply_by(const Xbyak::Reg32e& to, const Xbyak::Reg32e& from, Word factor);
    void divide(const Decoded& op, const Facts& facts, const Xbyak::Label* leave);
    void divide_by(const Xbyak::Reg32e& to, const Xbyak::Reg32e& from, Word divisor, bool may_be_negative);
    void calculate_real(const Decoded& op);
    void truncate_real(const Xbyak::Reg32e& to);
    bool has_doubles() const { return limits_.real_bits == 64; }
    /// The part of a register that a float fills.
    Xbyak::Reg32e real_part(const Xbyak::Reg& any) const { return Xbyak::Reg32e(any.getIdx(), limits_.real_bits); }
    void move_real(const Xbyak::Xmm& to, const Xbyak::Reg& from);
    void compare_reals(const Xbyak::Xmm& left, const Xbyak::Xmm& right);
};

}  // namespace cminus::tm::jit
