// The analyses of `ssa`, and the repair of its form, each on a small module written as text.
#include <gmock/gmock.h>

#include "ir/analysis/induction.hpp"
#include "ir/analysis/memory.hpp"
#include "ir/ssa/traverse.hpp"
#include "passes/edit/clone.hpp"
#include "passes/edit/repair.hpp"
#include "tests/unit/driver/samples.hpp"

namespace cminus::ssa {
namespace {

Module ssa_module(const std::string& text) { return get<Module>(parsed("ssa 1\n" + text).module); }

ValueId value_named(const Function& function, std::string_view name) {
    return ValueId(std::ranges::find(function.values, name, &Value::name) - function.values.begin());
}

BlockId block_named(const Function& function, std::string_view name) {
    return BlockId(std::ranges::find(function.blocks, name, &Block::name) - function.blocks.begin());
}

const std::string arrays = R"(global a[9]: integer[9]
global b[9]: integer[9]
global c[9]: integer[9]
function fill(p: ptr, i) {
start:
    store p[i], 1
    store a[i], 2
    store c[i], 3
    store c[i + 1], 4
    x = load c[3]
    return
}
function clear(q: ptr) {
start:
    store q[0], 0
    return
}
function main() {
start:
    call fill(a, 1)
    call clear(b)
    return
})";

TEST(Aliases, FollowArraysThroughParameters) {
    const Module module = ssa_module(arrays);
    const Memory memory(module);
    const FunctionId fill(0);
    const Function& function = module.functions[fill];
    const auto address = [&](std::size_t index) { return *address_of(function[function.entry()].instructions[index]); };
    EXPECT_TRUE(memory.may_alias(fill, address(0), address(1))) << "p is a";
    EXPECT_FALSE(memory.may_alias(fill, address(0), address(2))) << "p is never c";
    EXPECT_FALSE(memory.may_alias(fill, address(2), address(3))) << "i is not i + 1";
    EXPECT_TRUE(memory.may_alias(fill, address(2), address(4))) << "i may be 3";
    EXPECT_EQ(memory.fixed_word(fill, address(4)), 3);
    EXPECT_EQ(memory.fixed_word(fill, address(2)), std::nullopt);
}

TEST(Aliases, SummariseWhatACallTouches) {
    const Module module = ssa_module(arrays);
    const Memory memory(module);
    const RegionId a = memory.region(GlobalId(0)), b = memory.region(GlobalId(1));
    const Footprint& clear = memory.footprint(FunctionId(1));
    EXPECT_TRUE(clear.writes(b));
    EXPECT_FALSE(clear.reads(b) || clear.touches(a));
    EXPECT_TRUE(memory.footprint(module.entry).writes(a));
}

const std::string counted_loop = R"(function main() {
start:
    jump body
body:
    i = phi start: 3, body: next
    power = phi start: 1, body: doubled
    scaled = mul i, 5
    square = mul i, i
    doubled = add power, power
    next = add i, 2
    branch lt next, 11 -> body, done
done:
    write line scaled
    return
})";

TEST(InductionVariables, AreCountersAndTheirMultiples) {
    Module module = ssa_module(counted_loop);
    Function& function = module.functions[module.entry];
    const LoopNest nest(function);
    const Induction induction(function, nest, LoopId(0));
    const auto find = [&](std::string_view name) { return induction.find(value_named(function, name)); };
    ASSERT_TRUE(find("i") && find("scaled") && induction.exit_test());
    EXPECT_TRUE(find("i")->is_counter);
    EXPECT_EQ(find("scaled")->step, 10);
    EXPECT_FALSE(find("square") || find("power"));
    EXPECT_EQ(induction.constant_trips(function, 16), 4);
    EXPECT_EQ(induction.constant_trips(function, 3), std::nullopt);
}

TEST(Repair, AddsJustThePhisThatACopiedBlockNeeds) {
    Module module = ssa_module(counted_loop);
    Function& function = module.functions[module.entry];
    const BlockId body = block_named(function, "body"), done = block_named(function, "done");
    const BlockId copy = clone_for_edge(function, function.entry(), body);
    move_edge(function, copy, copy, body);  // The copy is the first iteration.
    EXPECT_THAT(verify(AnyIr{module}), testing::Not(testing::IsEmpty()));

    repair(function);
    EXPECT_THAT(verify(AnyIr{module}), testing::IsEmpty());
    ASSERT_EQ(function[done].phis.size(), 1U);
    const Phi& scaled = function[done].phis[0];
    EXPECT_EQ(value_of(scaled.from(body)), function[body].instructions[0].result);
    EXPECT_EQ(value_of(scaled.from(copy)), function[copy].instructions[0].result);
}

TEST(PhiInputs, AreFoundAfterEditsHoweverManyThereAre) {
    for (const Word count : {4, 100}) {
        PhiInputs inputs;
        for (Word i = 0; i < count; ++i) inputs.add({BlockId(i), Integer{i}});
        inputs.remove(BlockId(0));
        inputs.rename(BlockId(1), BlockId(500));
        inputs.remove_if([](const PhiInput& input) { return input.from == BlockId(2); });
        EXPECT_EQ(std::ssize(inputs), count - 2);
        EXPECT_EQ(constant_of(inputs[BlockId(500)]), 1);
        for (Word i = 3; i < count; ++i) EXPECT_EQ(constant_of(inputs[BlockId(i)]), i);
    }
}

}  // namespace
}  // namespace cminus::ssa
