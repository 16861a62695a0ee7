// x86-64 with the System V convention and SSE2: its registers and opcodes, in AT&T's syntax.
//
// A 32-bit integer has zeros in the upper half of its register, as every 32-bit instruction leaves it. In an opcode,
// `{w}` is the suffix for the program's integers and `{f}` that for its floats. `{rw}` is `r` at that width, and
// `{r1}`, `{r4}` and `{r}` at 1, 4 and 8 bytes. `{k}` is the constant `d` in memory, and `{adjust}` adds it.
#pragma once

#include "passes/targets/native/isa.hpp"

namespace cminus::x86_64 {

using namespace native;

extern const Target target;

// Numbered in the order in which the allocators should take them.
constexpr Register rax = real(0), rdx = real(3), rsp = real(15);
/// Never allocated, so that any instruction may be expanded with its help.
constexpr Register real_scratch = real(31);
/// Vectors are computed in the registers from this one, `xmm8`, up to the scratch register.
constexpr int first_vector = 24;

/// Division uses these two, whatever its operands.
constexpr OpcodeInfo dividing(OpcodeInfo info) {
    info.also_changes = only(rax.number) | only(rdx.number);
    return info;
}

/// The flags are no operand, so such an operation counts as having an effect, and stays where it is.
constexpr OpcodeInfo reading_flags(OpcodeInfo info) {
    info.effect = OpcodeInfo::Effect::cannot_fault;
    return info;
}

/// Every run of vector operations ends with such a one, which tells callers of the registers that they all use.
constexpr OpcodeInfo ending_vectors(OpcodeInfo info) {
    info.also_changes = from_to(first_vector, real_scratch.number);
    return info;
}

// clang-format off
inline constexpr OpcodeInfo
    movq = opcode("movq {s}, {r}", copies),
    constant = opcode("mov{w} ${d}, {rw}"),
    leaq = opcode("leaq {a}, {r}"),
    use_stack = opcode("movq {r}, %rsp", stores, "movq.rsp"),
    move_stack = opcode("{adjust}, {r}", two_address | immediate, "addq"),

    add = opcode("add{w} {tw}, {rw}", two_address | commutative | immediate),
    sub = opcode("sub{w} {tw}, {rw}", two_address),
    imul = opcode("imul{w} {tw}, {rw}", two_address | commutative),
    imul_constant = opcode("imul{w} ${d}, {sw}, {rw}", 0, "imul.imm"),
    neg = opcode("neg{w} {rw}", two_address),
    bit_and = opcode("and{w} {tw}, {rw}", two_address | commutative | immediate),
    shl = opcode("shl{w} ${d}, {rw}", two_address),
    sar = opcode("sar{w} ${d}, {rw}", two_address),
    shr = opcode("shr{w} ${d}, {rw}", two_address),
    lea_sum = opcode("lea{w} ({s},{t}), {rw}"),
    lea_offset = opcode("lea{w} {d}({s}), {rw}", 0, "lea.imm"),
    lea_multiple = opcode("lea{w} ({s},{s},{d}), {rw}", 0, "lea.times"),
    imulq = opcode("imulq {t}, {r}", two_address | commutative | immediate),
    sarq = opcode("sarq ${d}, {r}", two_address),
    movslq = opcode("movslq {s4}, {r}"),
    movl = opcode("movl {s4}, {r4}"),
    movzbl = opcode("movzbl {s1}, {r4}"),
    movsbl = opcode("movsbl {s1}, {r4}"),

    cmp = opcode("cmp{w} {tw}, {rw}", stores | immediate),

    // `expand-divisions` turns the first two into the others.
    divide = dividing(opcode("divide {r}, {s}, {t}")),
    remainder = dividing(opcode("remainder {r}, {s}, {t}")),
    idiv = opcode("{extend}; idiv{w} {rw}", stores, "idiv"),
    idiv_memory = opcode("{extend}; idiv{w} {a}", stores, "idiv.mem"),

    load = opcode("mov{w} {a}, {rw}", 0, "load"),
    store = opcode("mov{w} {rw}, {a}", stores, "store"),
    reload = opcode("movq {a}, {r}", 0, "loadq"),
    spill = opcode("movq {r}, {a}", stores, "storeq"),

    movaps = opcode("movaps {s}, {r}", copies),
    real_constant = opcode("mov{f} {k}, {r}", immediate, "real"),
    fload = opcode("mov{f} {a}, {r}", 0, "fload"),
    fstore = opcode("mov{f} {r}, {a}", stores, "fstore"),
    freload = opcode("movsd {a}, {r}", 0, "freload"),
    fspill = opcode("movsd {r}, {a}", stores, "fspill"),
    fadd = opcode("add{f} {t}, {r}", two_address | commutative, "fadd"),
    fsub = opcode("sub{f} {t}, {r}", two_address, "fsub"),
    fmul = opcode("mul{f} {t}, {r}", two_address | commutative, "fmul"),
    fdiv = opcode("div{f} {t}, {r}", two_address, "fdiv"),
    to_real = opcode("pxor {r}, {r}; cvtsi2{f}{w} {sw}, {r}", 0, "cvtsi2"),
    to_integer = opcode("cvtt{f}2si {s}, {rw}", 0, "cvtt2si"),
    widen = opcode("cvtss2sd {s}, {r}"),
    narrow = opcode("cvtsd2ss {s}, {r}"),

    // NaN compares as "below" and "equal" at once, so the first two ask for "above", and the third uses a mask.
    fgt = opcode("ucomi{f} {t}, {s}; seta {r1}; movzbl {r1}, {r4}", 0, "fgt"),
    fge = opcode("ucomi{f} {t}, {s}; setae {r1}; movzbl {r1}, {r4}", 0, "fge"),
    feq = opcode("movaps {s}, %xmm15; cmpeq{f} {t}, %xmm15; movd %xmm15, {r4}; andl $1, {r4}", 0, "feq"),
    fne = opcode("movaps {s}, %xmm15; cmpneq{f} {t}, %xmm15; movd %xmm15, {r4}; andl $1, {r4}", 0, "fne");

/// On four lanes of 32 bits. Their `r` is a reserved register and no value, so each counts as an effect.
inline constexpr OpcodeInfo
    vload = opcode("movups {a}, {r}", stores, "vload"),
    vstore = ending_vectors(opcode("movups {r}, {a}", stores, "vstore")),
    splat = opcode("movd {s4}, {r}; pshufd $0, {r}, {r}", stores, "splat"),
    fsplat = opcode("pshufd $0, {s}, {r}", stores, "fsplat"),
    paddd = opcode("paddd {t}, {r}", stores),
    psubd = opcode("psubd {t}, {r}", stores),
    pand = opcode("pand {t}, {r}", stores),
    pslld = opcode("pslld ${d}, {r}", stores),
    psrad = opcode("psrad ${d}, {r}", stores),
    psrld = opcode("psrld ${d}, {r}", stores),
    addps = opcode("addps {t}, {r}", stores),
    subps = opcode("subps {t}, {r}", stores),
    mulps = opcode("mulps {t}, {r}", stores),
    divps = opcode("divps {t}, {r}", stores),
    cvtdq2ps = opcode("cvtdq2ps {r}, {r}", stores),

    // SSE2 multiplies only the even lanes. So the odd ones are moved down, which spoils `t`, and shuffled back in.
    pmul = opcode("pshufd $245, {r}, %xmm15; pmuludq {t}, {r}; psrlq $32, {t}; pmuludq {t}, %xmm15; "
                  "shufps $136, %xmm15, {r}; pshufd $216, {r}, {r}", stores, "pmul");

/// In the order of `Relation`.
inline constexpr std::array comparisons{
    opcode("cmp{w} {tw}, {sw}; setl {r1}; movzbl {r1}, {r4}", immediate, "setl"),
    opcode("cmp{w} {tw}, {sw}; setle {r1}; movzbl {r1}, {r4}", immediate, "setle"),
    opcode("cmp{w} {tw}, {sw}; setg {r1}; movzbl {r1}, {r4}", immediate, "setg"),
    opcode("cmp{w} {tw}, {sw}; setge {r1}; movzbl {r1}, {r4}", immediate, "setge"),
    opcode("cmp{w} {tw}, {sw}; sete {r1}; movzbl {r1}, {r4}", immediate, "sete"),
    opcode("cmp{w} {tw}, {sw}; setne {r1}; movzbl {r1}, {r4}", immediate, "setne")};

/// `r = t` if the latest `cmp` found this relation, and otherwise `r = s`. In the order of `Relation`.
inline constexpr std::array conditional_moves{
    reading_flags(opcode("cmovlq {t}, {r}", two_address)),
    reading_flags(opcode("cmovleq {t}, {r}", two_address)),
    reading_flags(opcode("cmovgq {t}, {r}", two_address)),
    reading_flags(opcode("cmovgeq {t}, {r}", two_address)),
    reading_flags(opcode("cmoveq {t}, {r}", two_address)),
    reading_flags(opcode("cmovneq {t}, {r}", two_address))};
// clang-format on

constexpr Opcode move_if(Relation relation) { return &conditional_moves[static_cast<std::size_t>(relation)]; }

}  // namespace cminus::x86_64
