// RV64GC with the LP64D convention: its registers and opcodes.
//
// A 32-bit integer is kept sign-extended, as the convention wants it. In an opcode, `{w}` is `w` for such integers and
// nothing for 64-bit ones, `{m}` is the letter for a word of memory, and `{f}` and `{i}` those for a float and an
// integer in a conversion. `{u}` is the register that an access to a global may borrow.
#pragma once

#include "passes/targets/native/isa.hpp"

namespace cminus::riscv64 {

using namespace native;

extern const Target target;

// Numbered in the order in which the allocators should take them.
constexpr Register a0 = real(0), ra = real(26), sp = real(27), zero = real(28);
/// Never allocated, so that any instruction may be expanded with its help.
constexpr Register scratch = real(29);

/// How many bits an instruction has for a constant.
constexpr int immediate_bits = 12;

// clang-format off
inline constexpr OpcodeInfo
    mv = opcode("mv {r}, {s}", copies),
    li = opcode("li {r}, {d}"),
    lla = opcode("lla {r}, {a}"),
    use_stack = opcode("mv sp, {r}", stores, "mv.sp"),

    add = opcode("add{w} {r}, {s}, {t}"),
    sub = opcode("sub{w} {r}, {s}, {t}"),
    mul = opcode("mul{w} {r}, {s}, {t}"),
    div = opcode("div{w} {r}, {s}, {t}"),
    rem = opcode("rem{w} {r}, {s}, {t}"),
    addi = opcode("addi{w} {r}, {s}, {d}"),
    slli = opcode("slli{w} {r}, {s}, {d}"),
    bit_and = opcode("and {r}, {s}, {t}"),
    andi = opcode("andi {r}, {s}, {d}"),
    sext_w = opcode("sext.w {r}, {s}"),
    low_byte = opcode("andi {r}, {s}, 255", 0, "zext.b"),

    // On addresses, which always have 64 bits.
    add_address = opcode("add {r}, {s}, {t}", 0, "add.ptr"),
    addi_address = opcode("addi {r}, {s}, {d}", 0, "addi.ptr"),
    slli_address = opcode("slli {r}, {s}, {d}", 0, "slli.ptr"),
    slot_address = opcode("addi {r}, {a}", 0, "la"),

    slt = opcode("slt {r}, {s}, {t}"),
    slti = opcode("slti {r}, {s}, {d}"),
    xori = opcode("xori {r}, {s}, {d}"),
    seqz = opcode("seqz {r}, {s}"),
    snez = opcode("snez {r}, {s}"),

    load = opcode("l{m} {r}, {a}", 0, "load"),
    store = opcode("s{m} {r}, {a}{u}", stores, "store"),
    ld = opcode("ld {r}, {a}"),
    sd = opcode("sd {r}, {a}", stores),

    fmv = opcode("fmv.d {r}, {s}", copies),
    fli = opcode("li t6, {d}; fmv.{fm}.x {r}, t6", 0, "fli"),
    fload = opcode("fl{fm} {r}, {a}{u}", 0, "fload"),
    fstore = opcode("fs{fm} {r}, {a}{u}", stores, "fstore"),
    fld = opcode("fld {r}, {a}"),
    fsd = opcode("fsd {r}, {a}", stores),
    fadd = opcode("fadd.{f} {r}, {s}, {t}", 0, "fadd"),
    fsub = opcode("fsub.{f} {r}, {s}, {t}", 0, "fsub"),
    fmul = opcode("fmul.{f} {r}, {s}, {t}", 0, "fmul"),
    fdiv = opcode("fdiv.{f} {r}, {s}, {t}", 0, "fdiv"),
    flt = opcode("flt.{f} {r}, {s}, {t}", 0, "flt"),
    fle = opcode("fle.{f} {r}, {s}, {t}", 0, "fle"),
    feq = opcode("feq.{f} {r}, {s}, {t}", 0, "feq"),
    to_real = opcode("fcvt.{f}.{i} {r}, {s}", 0, "fcvt.from.int"),
    to_integer = opcode("fcvt.{i}.{f} {r}, {s}, rtz", 0, "fcvt.to.int"),
    widen = opcode("fcvt.d.s {r}, {s}"),
    narrow = opcode("fcvt.s.d {r}, {s}"),
    real_to_bits = opcode("fmv.x.d {r}, {s}"),
    bits_to_real = opcode("fmv.{fm}.x {r}, {s}", 0, "fmv.from.x");
// clang-format on

}  // namespace cminus::riscv64
