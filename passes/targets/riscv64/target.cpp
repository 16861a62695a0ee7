#include "passes/targets/riscv64/target.hpp"

#include <fmt/format.h>

#include <array>

#include "ir/hosted/hosted.hpp"

namespace cminus::riscv64 {
namespace {

// clang-format off
constexpr auto register_names = std::to_array<std::string_view>({
    "a0", "a1", "a2", "a3", "a4", "a5", "a6", "a7", "t0", "t1", "t2", "t3", "t4", "t5",
    "s0", "s1", "s2", "s3", "s4", "s5", "s6", "s7", "s8", "s9", "s10", "s11",
    "ra", "sp", "zero", "t6",
    "fa0", "fa1", "fa2", "fa3", "fa4", "fa5", "fa6", "fa7",
    "ft0", "ft1", "ft2", "ft3", "ft4", "ft5", "ft6", "ft7", "ft8", "ft9", "ft10", "ft11",
    "fs0", "fs1", "fs2", "fs3", "fs4", "fs5", "fs6", "fs7", "fs8", "fs9", "fs10", "fs11"});
// clang-format on

constexpr int s0 = 14, fa0 = 30, fs0 = 50, register_count = register_names.size();
constexpr std::array integer_arguments{0, 1, 2, 3, 4, 5, 6, 7};
constexpr std::array real_arguments{30, 31, 32, 33, 34, 35, 36, 37};

class RiscV final : public Isa {
public:
    RiscV() {
        opcodes = {.move = {&mv, &fmv},
                   .spill = {&sd, &fsd},
                   .reload = {&ld, &fld},
                   .load = {&load, &fload},
                   .store = {&store, &fstore},
                   .constant = {&li, &fli},
                   .global_address = &lla,
                   .slot_address = &slot_address,
                   .move_stack = &addi_address,
                   .use_stack = &use_stack,
                   .long_to_int = &sext_w,
                   .low_byte = &low_byte,
                   .widen_real = &widen,
                   .narrow_real = &narrow,
                   .real_to_bits = &real_to_bits,
                   .bits_to_real = &bits_to_real};
        // clang-format off
        all_opcodes = {
            &mv, &li, &lla, &use_stack, &add, &sub, &mul, &div, &rem, &addi, &slli, &bit_and, &andi, &sext_w,
            &low_byte, &add_address, &addi_address, &slli_address, &slot_address, &slt, &slti, &xori, &seqz, &snez,
            &load, &store, &ld, &sd, &fmv, &fli, &fload, &fstore, &fld, &fsd, &fadd, &fsub, &fmul, &fdiv, &flt,
            &fle, &feq, &to_real, &to_integer, &widen, &narrow, &real_to_bits, &bits_to_real};
        // clang-format on
        convention = {.arguments = {integer_arguments, real_arguments},
                      .result = {a0.number, fa0},
                      .link = no_register,
                      .callee_saved = from_to(s0, ra.number) | from_to(fs0, register_count),
                      .stack_pointer = sp.number};
        reserved = from_to(ra.number, fa0);
        return_address = ra.number;
        small_data = "s";
    }

    std::string operand(std::string_view name, const Operation& operation, const Spelling& spelling) const override {
        const bool has_words = spelling.function.word_bits == 32, has_singles = spelling.function.real_bits == 32;
        const bool names_global = is<GlobalId>(operation.symbol);
        if (name == "r") return std::string(spelling.name(operation.r));
        if (name == "s") return std::string(spelling.name(operation.s));
        if (name == "t") return std::string(spelling.name(operation.t));
        if (name == "d") return fmt::to_string(operation.d);
        if (name == "w") return has_words ? "w" : "";
        if (name == "m") return has_words ? "w" : "d";
        if (name == "i") return has_words ? "w" : "l";
        if (name == "f") return has_singles ? "s" : "d";
        if (name == "fm") return has_singles ? "w" : "d";
        if (name == "u") return names_global ? ", t6" : "";
        if (names_global) return spelling.global(operation);
        if (operation.opcode == &slot_address) return fmt::format("{}, {}", spelling.name(operation.s), operation.d);
        return fmt::format("{}({})", operation.d, spelling.name(operation.s));
    }

    std::string branch(const Condition& condition, const std::string& label, Reach reach,
                       const Spelling& spelling) const override {
        if (reach != Reach::branch) {
            Condition opposite = condition;
            opposite.relation = negated(condition.relation);
            return fmt::format("{}; {}; 1:", branch(opposite, "1f", Reach::branch, spelling), jump(label, reach));
        }
        const std::string_view name = target.branch_names[static_cast<std::size_t>(condition.relation)];
        const std::string_view left = spelling.name(condition.left);
        const std::string_view right = spelling.name(condition.right ? condition.right : zero);
        switch (condition.operands) {
            case Condition::Operands::stack_limit:
                return fmt::format("ld t6, {}; {}u sp, t6, {}", hosted::stack_limit_symbol, name, label);
            case Condition::Operands::unsigned_words: return fmt::format("{}u {}, {}, {}", name, left, right, label);
            case Condition::Operands::words: break;
        }
        if (!condition.right) return fmt::format("{}z {}, {}", name, left, label);
        return fmt::format("{} {}, {}, {}", name, left, right, label);
    }

    std::string jump(const std::string& label, Reach reach) const override {
        return reach == Reach::long_jump ? fmt::format("jump {}, t6", label) : "j " + label;
    }

    std::string call(const std::string& symbol, std::optional<int> /*real_arguments*/) const override {
        return "call " + symbol;
    }

    std::string call_with_line(const std::string& symbol, std::uint32_t line) const override {
        return fmt::format("li a0, {}; call {}", line, symbol);
    }
};

const RiscV isa;

}  // namespace

const Target target{.name = "riscv64",
                    .isa = &isa,
                    .register_count = register_count,
                    .register_names = register_names,
                    .registers = {from_to(0, ra.number), from_to(fa0, register_count)},
                    .fewest_registers = integer_arguments.size(),
                    .address_units_per_word = register_bytes,
                    .returns_anywhere = false,
                    .branch_names = {"blt", "ble", "bgt", "bge", "beq", "bne"},
                    .costs = {.comparison_as_value = 1, .address_not_fixed = 1, .call = 3},
                    .has_remainder = [](const runtime::Machine&, std::optional<Word>) { return true; }};

}  // namespace cminus::riscv64
