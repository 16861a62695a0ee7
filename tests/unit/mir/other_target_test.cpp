// The shared back end, on a machine that is all that TM is not: addressed by byte, with two classes of registers, and
// with some that a callee saves.
#include <gmock/gmock.h>

#include "ir/any.hpp"
#include "ir/mir/verify.hpp"
#include "passes/language/front_end.hpp"
#include "passes/table.hpp"

namespace cminus::mir {
namespace {

// r0 to r3 hold integers, r4 is the stack pointer, and r5 to r7 hold reals.
constexpr Target toy{.name = "toy",
                     .register_count = 8,
                     .registers = {.integer = 0b0001'1111, .real = 0b1110'0000},
                     .address_units_per_word = 8,
                     .branch_names = {"blt", "ble", "bgt", "bge", "beq", "bne"}};
constexpr std::array integer_arguments{0};
constexpr std::array real_arguments{5};
constexpr Convention like_c{.arguments = {integer_arguments, real_arguments},
                            .result = {0, 5},
                            .link = 1,
                            .callee_saved = only(3) | only(7),
                            .stack_pointer = 4,
                            .slots_go_down = true};

constexpr OpcodeInfo get_value{.name = "get", .writes_r = true, .effect = OpcodeInfo::Effect::may_fault};
constexpr OpcodeInfo put_value{.name = "put", .effect = OpcodeInfo::Effect::cannot_fault};

/// `f(n, x)` gets five values of each class, calls itself, puts them all, and returns the call's real result.
LaidOut crowded_recursion() {
    LaidOut module;
    module.target = &toy;
    module.convention = &like_c;
    module.start = module.functions.add({});
    const FunctionId id = module.functions.add({});
    module.functions[module.start].add_block("entry");

    LaidOut::Function& f = module.functions[id];
    const auto value_of = [&](RegisterClass which) {
        return Register{f.values.add({.name = "v", .register_class = which})};
    };
    f.name = "f";
    f.reserved = only(like_c.stack_pointer);
    f.parameters = {value_of(RegisterClass::integer), value_of(RegisterClass::real)};
    f.link = f.add_value("link");

    std::vector<Register> values;
    for (std::size_t i = 0; i < 10; ++i) values.push_back(value_of(register_classes[i % 2]));
    const Register result = value_of(RegisterClass::real);
    LaidOut::Block& block = f[f.add_block("entry")];
    for (const Register value : values) block.instructions.push_back({Operation{&get_value, value}});
    block.instructions.push_back({Call{id, f.parameters, result}});
    for (const Register value : values) block.instructions.push_back({Operation{&put_value, value}});
    block.terminator = {Return{result, f.link}};
    return module;
}

Allocated::Function after_the_shared_passes(std::string_view allocator) {
    LaidOut module = crowded_recursion();
    module.functions[FunctionId(1)].native.keeps_c_convention = true;
    AnyIr ir{std::move(module)};
    FrontEnd front_end({}, {});
    Remarks remarks(false);
    Budget budget;
    const Parameters parameters;
    Context context{front_end, remarks, parameters, budget, toy};
    for (const std::string_view pass : {allocator, {"place-slots"}, {"overlay-frames"}, {"move-stack"}}) {
        find_pass(pass)->run(ir, context);
        EXPECT_THAT(verify(ir), testing::IsEmpty()) << pass << '\n' << to_text(print(ir));
    }
    return get<Allocated>(ir.module).functions[FunctionId(1)];
}

TEST(OtherTarget, ArgumentsTravelInTheRegistersOfTheirClass) {
    for (const std::string_view allocator :
         {"allocate-locally", "allocate-registers", "graph-colouring", "linear-scan"}) {
        const Allocated::Function f = after_the_shared_passes(allocator);
        EXPECT_EQ(f.parameters[0].number, 0);
        EXPECT_EQ(f.parameters[1].number, 5);
        EXPECT_EQ(get<Return>(f[f.entry()].terminator.node).value.number, 5);
    }
}

TEST(OtherTarget, SlotsAreEightBytesApart) {
    std::vector<Word> offsets;
    for (const Slot& slot : after_the_shared_passes("allocate-registers").slots) {
        if (slot.words > 0) offsets.push_back(slot.offset.value_or(1));
    }
    EXPECT_THAT(offsets, testing::IsSupersetOf({0, -8, -16}));
    for (const Word offset : offsets) EXPECT_EQ(offset % 8, 0);
}

TEST(OtherTarget, ValuesWaitOutACallInRegistersThatTheCalleeSaves) {
    for (const std::string_view allocator : {"allocate-registers", "graph-colouring", "linear-scan"}) {
        const Allocated::Function f = after_the_shared_passes(allocator);
        const auto is_reload = [](const AllocatedInstruction& one) { return is<Reload>(one.node); };
        const auto& code = f[f.entry()].instructions;
        const auto call =
            std::ranges::find_if(code, [](const AllocatedInstruction& one) { return is<Call>(one.node); });
        EXPECT_LT(std::count_if(call, code.end(), is_reload), 10) << allocator;
    }
}

}  // namespace
}  // namespace cminus::mir
