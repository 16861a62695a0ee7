// The one table of the machine's instructions. docs/reference/machine.md specifies them.
#pragma once

#include <array>
#include <cstdint>
#include <string_view>

namespace cminus::tm {

constexpr int register_count = 8;
constexpr int pc_register = 7;

/// `r,s,t` or `r,d(s)`.
enum class Form : std::uint8_t { registers, address };

// Name, operand form, whether the classic machine has it, and what it does with r, s and t: `w`rites, `r`eads or
// neither.
// clang-format off
#define CMINUS_TM_OPCODES(X)                                                                       \
    X(HALT,  registers, true,  "---")                                                              \
    X(IN,    registers, true,  "w--")                                                              \
    X(OUT,   registers, true,  "r--") /* an integer and a newline */                               \
    X(ADD,   registers, true,  "wrr")                                                              \
    X(SUB,   registers, true,  "wrr")                                                              \
    X(MUL,   registers, true,  "wrr")                                                              \
    X(DIV,   registers, true,  "wrr")                                                              \
    X(LD,    address,   true,  "wr-")                                                              \
    X(ST,    address,   true,  "rr-")                                                              \
    X(LDA,   address,   true,  "wr-")                                                              \
    X(LDC,   address,   true,  "w--")                                                              \
    X(JLT,   address,   true,  "rr-")                                                              \
    X(JLE,   address,   true,  "rr-")                                                              \
    X(JGT,   address,   true,  "rr-")                                                              \
    X(JGE,   address,   true,  "rr-")                                                              \
    X(JEQ,   address,   true,  "rr-")                                                              \
    X(JNE,   address,   true,  "rr-")                                                              \
    X(MOD,   registers, false, "wrr")                                                              \
    X(ADDF,  registers, false, "wrr") /* a float is its bits, sign-extended to the word */         \
    X(SUBF,  registers, false, "wrr")                                                              \
    X(MULF,  registers, false, "wrr")                                                              \
    X(DIVF,  registers, false, "wrr")                                                              \
    X(LTF,   registers, false, "wrr") /* 1 or 0; 0 if either is NaN */                             \
    X(LEF,   registers, false, "wrr")                                                              \
    X(EQF,   registers, false, "wrr")                                                              \
    X(ITOF,  registers, false, "wr-")                                                              \
    X(FTOI,  registers, false, "wr-") /* truncates and saturates; NaN gives 0 */                   \
    X(INC,   registers, false, "w--") /* the next character that is not white space */             \
    X(INF,   registers, false, "w--")                                                              \
    X(OUTI,  registers, false, "r--") /* an integer; this and the next three add no newline */     \
    X(OUTC,  registers, false, "r--")                                                              \
    X(OUTF,  registers, false, "r--")                                                              \
    X(OUTS,  registers, false, "r--") /* the string at that address of string memory */            \
    X(ARGC,  registers, false, "w--") /* the number of program arguments, its name included */     \
    X(ARGV,  registers, false, "wr-") /* the string address of argument reg[s] */                  \
    X(CALLC, address,   false, "wr-") /* import d, on the words from data address reg[s] upward */ \
    X(EXIT,  registers, false, "r--") /* stops with status reg[r] modulo 256 */
// clang-format on

enum class Opcode : std::uint8_t {
#define X(name, form, classic, roles) name,
    CMINUS_TM_OPCODES(X)
#undef X
};

struct OpcodeInfo {
    std::string_view name;
    Form form;
    bool classic;
    std::string_view roles;

    constexpr bool writes_r() const { return roles[0] == 'w'; }
    constexpr bool reads_s() const { return roles[1] == 'r'; }
    constexpr bool reads_t() const { return roles[2] == 'r'; }
};

inline constexpr std::array opcodes{
#define X(name, form, classic, roles) OpcodeInfo{#name, Form::form, classic, roles},
    CMINUS_TM_OPCODES(X)
#undef X
};

constexpr const OpcodeInfo& info(Opcode opcode) { return opcodes[static_cast<std::size_t>(opcode)]; }
constexpr bool is_conditional_jump(Opcode opcode) { return opcode >= Opcode::JLT && opcode <= Opcode::JNE; }

}  // namespace cminus::tm
