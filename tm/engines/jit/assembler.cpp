#include "tm/engines/jit/assembler.hpp"

#include <bit>
#include <utility>

#include "tm/floats.hpp"

namespace cminus::tm::jit {
namespace {

using Xbyak::Reg32e;

bool fits_immediate(Word value) { return value == wrap(value, 32); }

std::optional<Word> immediate_in(Range range) { return fits_immediate(range.low) ? constant_in(range) : std::nullopt; }

}  // namespace

void Assembler::move(const Reg32e& to, const Reg32e& from) {
    if (to != from) mov(to, from);
}

void Assembler::put_constant(const Reg32e& to, Word value) {
    mov(to, limits_.bits == 32 ? static_cast<std::uint32_t>(value) : static_cast<std::uint64_t>(value));
}

void Assembler::put_sum(const Reg32e& to, int s, Word d, const Facts& facts) {
    if (const std::optional<Word> base = constant_in(facts[s]))
        return put_constant(to, tm::add(*base, d, limits_.bits));
    if (d == 0) return move(to, host(s));
    if (fits_immediate(d)) return lea(to, ptr[hosts_[s] + d]);
    put_constant(rax, d);
    lea(to, ptr[hosts_[s] + rax]);
}

Xbyak::Address Assembler::data_word(int s, Word d, const Facts& facts) {
    const int scale = limits_.bits / 8;
    const std::optional<Word> base = constant_in(facts[s]);
    if (base && fits_immediate((*base + d) * scale)) return ptr[memory_ + (*base + d) * scale];
    const bool base_is_whole = facts[s].low >= 0 || limits_.bits == 64;
    if (!base && base_is_whole && fits_immediate(d * scale)) return ptr[memory_ + hosts_[s] * scale + d * scale];
    put_sum(sized(rax), s, d, facts);
    return ptr[memory_ + rax * scale];
}

Xbyak::Address Assembler::checked_word(int s, Word d, const Facts& facts, const Xbyak::Label& outside) {
    put_sum(sized(rax), s, d, facts);
    cmp(sized(rax), static_cast<std::uint32_t>(limits_.memory_size));
    jae(outside, T_NEAR);
    return ptr[memory_ + rax * (limits_.bits / 8)];
}

void Assembler::check_range(const Reg32e& value, Range known, Range wanted, const Xbyak::Label& outside) {
    const auto immediate = [](Word bound) { return static_cast<std::uint32_t>(bound); };
    if (wanted.low == known.low || wanted.low == 0) {
        cmp(value, immediate(wanted.high));
        wanted.low == 0 ? ja(outside, T_NEAR) : jg(outside, T_NEAR);
    } else if (wanted.high == known.high) {
        cmp(value, immediate(wanted.low));
        jl(outside, T_NEAR);
    } else {
        lea(sized(rax), ptr[value.cvt64() - wanted.low]);
        cmp(sized(rax), immediate(wanted.high - wanted.low));
        ja(outside, T_NEAR);
    }
}

void Assembler::jump_if(Opcode condition, const Reg32e& tested, const Xbyak::Label& target) {
    test(tested, tested);
    switch (condition) {
        case Opcode::JLT: return js(target, distance(target));
        case Opcode::JLE: return jle(target, distance(target));
        case Opcode::JGT: return jg(target, distance(target));
        case Opcode::JGE: return jns(target, distance(target));
        case Opcode::JEQ: return je(target, distance(target));
        default: return jne(target, distance(target));
    }
}

void Assembler::move_if(Opcode condition, const Reg32e& tested, const Reg32e& to, const Xbyak::Operand& from) {
    test(tested, tested);
    switch (condition) {
        case Opcode::JLT: return cmovs(to, from);
        case Opcode::JLE: return cmovle(to, from);
        case Opcode::JGT: return cmovg(to, from);
        case Opcode::JGE: return cmovns(to, from);
        case Opcode::JEQ: return cmove(to, from);
        default: return cmovne(to, from);
    }
}

void Assembler::calculate_unless(Opcode idle, const Decoded& op) {
    mov(sized(rdx), host(op.r));
    calculate(op, no_facts(limits_), nullptr);
    move_if(idle, sized(rcx), host(op.r), sized(rdx));
}

/// An idle store writes back what was there.
void Assembler::access_unless(Opcode idle, const Decoded& op, const Facts& facts) {
    const Xbyak::Address place = data_word(op.s, op.d, facts);
    if (op.action == Action::load) return move_if(opposite(idle), sized(rcx), host(op.r), place);
    mov(sized(rdx), place);
    move_if(opposite(idle), sized(rcx), sized(rdx), host(op.r));
    mov(place, sized(rdx));
}

bool Assembler::needs_divisor_check(const Decoded& op, const Facts& facts) {
    const bool divides = op.action == Action::divide || op.action == Action::remainder;
    return divides && facts[op.t].low <= 0 && facts[op.t].high >= -1;
}

void Assembler::calculate(const Decoded& op, const Facts& facts, const Xbyak::Label* leave) {
    switch (op.action) {
        case Action::set: return put_sum(host(op.r), op.s, op.d, facts);
        case Action::add:
            if (const auto right = immediate_in(facts[op.t])) return put_sum(host(op.r), op.s, *right, facts);
            if (op.r == op.s || op.r == op.t) return add(host(op.r), host(op.r == op.s ? op.t : op.s));
            return lea(host(op.r), ptr[hosts_[op.s] + hosts_[op.t]]);
        case Action::subtract: return subtract(op, facts);
        case Action::multiply: return multiply(op, facts);
        case Action::real: return calculate_real(op);
        default: return divide(op, facts, leave);
    }
}

void Assembler::subtract(const Decoded& op, const Facts& facts) {
    if (const auto right = immediate_in(facts[op.t])) {
        return put_sum(host(op.r), op.s, tm::subtract(0, *right, limits_.bits), facts);
    }
    const Reg32e difference = op.r == op.t ? sized(rax) : host(op.r);
    move(difference, host(op.s));
    sub(difference, host(op.t));
    move(host(op.r), difference);
}

void Assembler::multiply(const Decoded& op, const Facts& facts) {
    if (const auto right = immediate_in(facts[op.t])) return multiply_by(host(op.r), host(op.s), *right);
    if (const auto left = immediate_in(facts[op.s])) return multiply_by(host(op.r), host(op.t), *left);
    if (op.r == op.t) return imul(host(op.r), host(op.s));
    move(host(op.r), host(op.s));
    imul(host(op.r), host(op.t));
}

void Assembler::multiply_by(const Reg32e& to, const Reg32e& from, Word factor) {
    if (factor == 2 || factor == 3 || factor == 5 || factor == 9) {
        lea(to, ptr[from.cvt64() + from.cvt64() * static_cast<int>(factor - 1)]);
    } else if (factor > 0 && std::has_single_bit<std::uint64_t>(factor)) {
        move(to, from);
        shl(to, std::countr_zero<std::uint64_t>(factor));
    } else {
        imul(to, from, static_cast<int>(factor));
    }
}

void Assembler::divide(const Decoded& op, const Facts& facts, const Xbyak::Label* leave) {
    const Reg32e result = host(op.r), dividend = host(op.s), scratch = sized(rax);
    if (const std::optional<Word> divisor = immediate_in(facts[op.t]); divisor > 1) {
        divide_by(op.action == Action::divide ? result : scratch, dividend, *divisor, facts[op.s].low < 0);
        if (op.action == Action::divide) return;
        multiply_by(scratch, scratch, *divisor);
        move(result, dividend);
        return sub(result, scratch);
    }
    if (leave) {  // The processor traps on 0, and may on -1.
        lea(scratch, ptr[hosts_[op.t] + 1]);
        cmp(scratch, 1);
        jbe(*leave, T_NEAR);
    }
    mov(scratch, dividend);
    limits_.bits == 32 ? cdq() : cqo();
    idiv(host(op.t));
    mov(result, op.action == Action::divide ? scratch : sized(rdx));
}

/// Multiplies by the reciprocal, after Granlund and Montgomery, "Division by Invariant Integers using Multiplication".
/// That rounds down, so a negative dividend needs a correction.
void Assembler::divide_by(const Reg32e& to, const Reg32e& from, Word divisor, bool may_be_negative) {
    const int bits = limits_.bits, log = static_cast<int>(std::bit_width<std::uint64_t>(divisor - 1));
    if (std::has_single_bit<std::uint64_t>(divisor)) {
        if (may_be_negative) {
            lea(sized(rax), ptr[from.cvt64() + (divisor - 1)]);
            test(from, from);
            cmovns(sized(rax), from);
        }
        move(to, may_be_negative ? sized(rax) : from);
        return sar(to, log);
    }
    const auto reciprocal =
        static_cast<std::uint64_t>((static_cast<unsigned __int128>(1) << (bits - 1 + log)) / divisor + 1);
    mov(rax, reciprocal);
    if (bits == 32) {
        may_be_negative ? movsxd(rdx, from) : mov(edx, from);
        imul(rdx, rax);
        sar(rdx, 31 + log);
    } else {
        imul(from);
        add(rdx, from);  // The reciprocal has its top bit set, so `imul` took it for 2^64 less than it is.
        sar(rdx, log - 1);
    }
    if (may_be_negative) {
        mov(sized(rcx), from);
        sar(sized(rcx), bits - 1);
        sub(sized(rdx), sized(rcx));
    }
    mov(to, sized(rdx));
}

void Assembler::move_real(const Xbyak::Xmm& to, const Xbyak::Reg& from) {
    has_doubles() ? movq(to, from.cvt64()) : movd(to, from.cvt32());
}

void Assembler::compare_reals(const Xbyak::Xmm& left, const Xbyak::Xmm& right) {
    has_doubles() ? ucomisd(left, right) : ucomiss(left, right);
}

void Assembler::calculate_real(const Decoded& op) {
    const Reg32e result = host(op.r);
    const bool doubles = has_doubles();
    if (op.opcode == Opcode::ITOF) {
        xorps(xmm0, xmm0);
        doubles ? cvtsi2sd(xmm0, host(op.s)) : cvtsi2ss(xmm0, host(op.s));
    } else {
        move_real(xmm0, host(op.s));
        move_real(xmm1, host(op.t));
    }
    switch (op.opcode) {
        case Opcode::ADDF: doubles ? addsd(xmm0, xmm1) : addss(xmm0, xmm1); break;
        case Opcode::SUBF: doubles ? subsd(xmm0, xmm1) : subss(xmm0, xmm1); break;
        case Opcode::MULF: doubles ? mulsd(xmm0, xmm1) : mulss(xmm0, xmm1); break;
        case Opcode::DIVF: doubles ? divsd(xmm0, xmm1) : divss(xmm0, xmm1); break;
        case Opcode::LTF: doubles ? cmpltsd(xmm0, xmm1) : cmpltss(xmm0, xmm1); break;
        case Opcode::LEF: doubles ? cmplesd(xmm0, xmm1) : cmpless(xmm0, xmm1); break;
        case Opcode::EQF: doubles ? cmpeqsd(xmm0, xmm1) : cmpeqss(xmm0, xmm1); break;
        case Opcode::FTOI: return truncate_real(result);
        default: break;
    }
    doubles ? movq(result.cvt64(), xmm0) : movd(result.cvt32(), xmm0);
    if (op.opcode >= Opcode::LTF && op.opcode <= Opcode::EQF) return and_(result.cvt32(), 1);
    mov(real_part(rax), not_a_number(limits_.real_bits));
    compare_reals(xmm0, xmm0);
    cmovp(real_part(result), real_part(rax));
    if (limits_.bits > limits_.real_bits) movsxd(result.cvt64(), result.cvt32());
}

/// The processor gives the smallest word for all that does not fit, which is right only on the negative side.
void Assembler::truncate_real(const Reg32e& to) {
    has_doubles() ? cvttsd2si(to, xmm0) : cvttss2si(to, xmm0);
    mov(real_part(rax), from_real(-static_cast<double>(smallest_word(limits_.bits)), limits_.real_bits));
    move_real(xmm1, rax);
    put_constant(sized(rax), largest_word(limits_.bits));
    put_constant(sized(rdx), 0);
    compare_reals(xmm0, xmm1);
    cmovae(to, sized(rax));
    cmovp(to, sized(rdx));
}

}  // namespace cminus::tm::jit
