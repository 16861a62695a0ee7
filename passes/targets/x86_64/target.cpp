#include "passes/targets/x86_64/target.hpp"

#include <fmt/format.h>

#include <array>
#include <bit>

#include "ir/hosted/hosted.hpp"

namespace cminus::x86_64 {
namespace {

// clang-format off
constexpr auto register_names = std::to_array<std::string_view>({
    "rax", "rdi", "rsi", "rdx", "rcx", "r8", "r9", "r10", "r11", "rbx", "rbp", "r12", "r13", "r14", "r15", "rsp",
    "xmm0", "xmm1", "xmm2", "xmm3", "xmm4", "xmm5", "xmm6", "xmm7",
    "xmm8", "xmm9", "xmm10", "xmm11", "xmm12", "xmm13", "xmm14", "xmm15"});
constexpr auto names_of_4_bytes = std::to_array<std::string_view>({
    "eax", "edi", "esi", "edx", "ecx", "r8d", "r9d", "r10d", "r11d", "ebx", "ebp", "r12d", "r13d", "r14d", "r15d"});
constexpr auto names_of_1_byte = std::to_array<std::string_view>({
    "al", "dil", "sil", "dl", "cl", "r8b", "r9b", "r10b", "r11b", "bl", "bpl", "r12b", "r13b", "r14b", "r15b"});
// clang-format on

constexpr int rbx = 9, xmm0 = 16;
constexpr std::array integer_arguments{1, 2, 3, 4, 5, 6};
constexpr std::array real_arguments{16, 17, 18, 19, 20, 21, 22, 23};

/// The width is `w`, `4`, `1` or nothing, as in an opcode.
std::string spell_register(Register operand, std::string_view width, const Spelling& spelling) {
    const bool has_4_bytes = width == "4" || (width == "w" && spelling.function.word_bits == 32);
    return fmt::format("%{}", has_4_bytes    ? names_of_4_bytes[operand.number]
                              : width == "1" ? names_of_1_byte[operand.number]
                                             : spelling.name(operand));
}

/// A global is reached from the instruction pointer, so the code may be loaded anywhere.
std::string spell_address(const Operation& operation, const Spelling& spelling) {
    if (is<GlobalId>(operation.symbol)) return spelling.global(operation) + "(%rip)";
    const std::string index =
        operation.t ? fmt::format(",%{},{}", spelling.name(operation.t), spelling.function.word_bits / 8) : "";
    return fmt::format("{}(%{}{})", operation.d == 0 ? "" : fmt::to_string(operation.d), spelling.name(operation.s),
                       index);
}

class X86 final : public Isa {
public:
    X86() {
        opcodes = {.move = {&movq, &movaps},
                   .spill = {&spill, &fspill},
                   .reload = {&reload, &freload},
                   .load = {&load, &fload},
                   .store = {&store, &fstore},
                   .constant = {&constant, &real_constant},
                   .global_address = &leaq,
                   .slot_address = &leaq,
                   .move_stack = &move_stack,
                   .use_stack = &use_stack,
                   .int_to_long = &movslq,
                   .long_to_int = &movl,
                   .low_byte = &movzbl,
                   .to_char = &movsbl,
                   .widen_real = &widen,
                   .narrow_real = &narrow};
        // clang-format off
        all_opcodes = {
            &movq, &constant, &leaq, &use_stack, &move_stack, &add, &sub, &imul, &imul_constant, &neg, &bit_and,
            &shl, &sar, &shr, &lea_sum, &lea_offset, &lea_multiple, &imulq, &sarq, &movslq, &movl, &movzbl, &movsbl,
            &cmp, &divide, &remainder, &idiv, &idiv_memory, &load, &store, &reload, &spill, &movaps, &real_constant,
            &fload, &fstore, &freload, &fspill, &fadd, &fsub, &fmul, &fdiv, &to_real, &to_integer, &widen, &narrow,
            &fgt, &fge, &feq, &fne, &vload, &vstore, &splat, &fsplat, &paddd, &psubd, &pand, &pslld, &psrad, &psrld,
            &addps, &subps, &mulps, &divps, &cvtdq2ps, &pmul};
        // clang-format on
        for (const OpcodeInfo& comparison : comparisons) all_opcodes.push_back(&comparison);
        for (const OpcodeInfo& move : conditional_moves) all_opcodes.push_back(&move);
        convention = {.arguments = {integer_arguments, real_arguments},
                      .result = {rax.number, xmm0},
                      .link = no_register,
                      .callee_saved = from_to(rbx, rsp.number),
                      .stack_pointer = rsp.number};
        reserved = only(rsp.number) | only(real_scratch.number);
        loop_alignment = ".p2align 4,,10";
    }

    std::string operand(std::string_view name, const Operation& operation, const Spelling& spelling) const override {
        const bool has_longs = spelling.function.word_bits == 32;
        if (name == "w") return has_longs ? "l" : "q";
        if (name == "f") return spelling.function.real_bits == 32 ? "ss" : "sd";
        if (name == "extend") return has_longs ? "cltd" : "cqto";
        if (name == "d") return fmt::to_string(operation.d);
        if (name == "adjust") return fmt::format("{} ${}", operation.d < 0 ? "subq" : "addq", std::abs(operation.d));
        if (name == "k") return spelling.literal(operation.d) + "(%rip)";
        if (name == "a") return spell_address(operation, spelling);
        const Register which = name.front() == 'r' ? operation.r : name.front() == 's' ? operation.s : operation.t;
        return which ? spell_register(which, name.substr(1), spelling) : fmt::format("${}", operation.d);
    }

    std::string branch(const Condition& condition, const std::string& label, Reach /*reach*/,
                       const Spelling& spelling) const override {
        constexpr std::array unsigned_names{"jb", "jbe", "ja", "jae", "je", "jne"};
        const auto relation = static_cast<std::size_t>(condition.relation);
        const bool is_signed = condition.operands == Condition::Operands::words;
        return fmt::format("{}; {} {}", comparison(condition, spelling),
                           is_signed ? target.branch_names[relation] : unsigned_names[relation], label);
    }

    std::string jump(const std::string& label, Reach /*reach*/) const override { return "jmp " + label; }

    /// A variadic function is told how many of its arguments are in float registers.
    std::string call(const std::string& symbol, std::optional<int> reals) const override {
        return reals ? fmt::format("movl ${}, %eax; call {}", *reals, symbol) : "call " + symbol;
    }

    std::string call_with_line(const std::string& symbol, std::uint32_t line) const override {
        return fmt::format("movl ${}, %edi; andq $-16, %rsp; call {}", line, symbol);
    }

private:
    static std::string comparison(const Condition& condition, const Spelling& spelling) {
        if (condition.operands == Condition::Operands::stack_limit)
            return fmt::format("cmpq {}(%rip), %rsp", hosted::stack_limit_symbol);
        const char suffix = spelling.function.word_bits == 32 ? 'l' : 'q';
        const std::string left = spell_register(condition.left, "w", spelling);
        if (condition.right)
            return fmt::format("cmp{} {}, {}", suffix, spell_register(condition.right, "w", spelling), left);
        if (condition.bound == 0) return fmt::format("test{0} {1}, {1}", suffix, left);
        return fmt::format("cmp{} ${}, {}", suffix, condition.bound, left);
    }
};

const X86 isa;

/// A division is so slow that the quotient is better shared. By a power of two, a mask may do.
bool has_cheap_remainder(const runtime::Machine& /*machine*/, std::optional<Word> divisor) {
    return divisor > 0 && std::has_single_bit(static_cast<std::uint64_t>(*divisor));
}

}  // namespace

const Target target{.name = "x86-64",
                    .isa = &isa,
                    .register_count = register_names.size(),
                    .register_names = register_names,
                    .registers = {from_to(0, rsp.number), from_to(xmm0, real_scratch.number)},
                    .fewest_registers = real_arguments.size(),
                    .address_units_per_word = register_bytes,
                    .returns_anywhere = false,
                    .branch_names = {"jl", "jle", "jg", "jge", "je", "jne"},
                    .costs = {.remainder = 1, .comparison_as_value = 2, .call = 3},
                    .has_remainder = has_cheap_remainder};

}  // namespace cminus::x86_64
