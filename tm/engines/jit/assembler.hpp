// x86-64 code for the instructions that compute: what lives in which register, and the cheapest way to do each
// operation given the facts. Control flow is the translator's.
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

    const Limits limits_;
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
};

}  // namespace cminus::tm::jit
