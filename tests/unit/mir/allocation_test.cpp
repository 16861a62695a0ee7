// The symbolic checker, given the mistakes that allocators make. Each test first shows that the right code passes.
#include <gmock/gmock.h>

#include "passes/edit/allocation.hpp"
#include "tests/unit/mir/sample.hpp"

namespace cminus::mir {
namespace {

using testing::HasSubstr;

/// `x` arrives in r0 and the return address in r1.
class AllocationCheck : public testing::Test, public Sample<Allocated> {
protected:
    static Instruction move(ValueId value, int to, int from) { return move_value(value, to, from, {}); }
    Instruction increment(int number) const { return {Operation{tmir::LDA, {x, number}, {x, number}, {}, 1}}; }
    Instruction spill(int number, ValueId value) { return spill_value(f(), {value, number}, {}); }
    Instruction reload(int number, ValueId value) { return reload_value(f(), {value, number}, {}); }

    std::string problem_with(Code instructions) {
        code() = std::move(instructions);
        return problem();
    }
};

TEST_F(AllocationCheck, FindsAReadOfTheWrongRegister) {
    EXPECT_EQ(problem_with({read({y, 2}), write({x, 0})}), "");
    EXPECT_EQ(problem_with({read({y, 2}), write({x, 2})}),
              "function f: block entry: `OUT r2:x` wants x but may find y");
    EXPECT_THAT(problem_with({write({x, 3})}), HasSubstr("wants x but may find anything"));
}

TEST_F(AllocationCheck, FindsTwoLiveValuesInOneRegister) {
    EXPECT_EQ(problem_with({write({x, 0}), read({y, 0}), write({y, 0})}), "");
    EXPECT_THAT(problem_with({read({y, 0}), write({x, 0})}), HasSubstr("wants x but may find y"));
}

TEST_F(AllocationCheck, LetsACopyShareItsRegisterUntilEitherChanges) {
    const Instruction copy{Operation{tmir::LDA, {y, 0}, {x, 0}}};
    EXPECT_EQ(problem_with({copy, write({x, 0}), write({y, 0})}), "");
    EXPECT_THAT(problem_with({copy, increment(0), write({y, 0})}), HasSubstr("wants y but may find x"));
}

TEST_F(AllocationCheck, FindsALostSpill) {
    EXPECT_EQ(problem_with({spill(0, x), read({y, 0}), reload(0, x), write({x, 0})}), "");
    EXPECT_THAT(problem_with({read({y, 0}), reload(0, x), write({x, 0})}), HasSubstr("`reload r0:x from %x` wants x"));
}

TEST_F(AllocationCheck, FindsASpillThatIsOutOfDate) {
    EXPECT_EQ(problem_with({increment(0), spill(0, x), reload(2, x), write({x, 2})}), "");
    EXPECT_THAT(problem_with({spill(0, x), increment(0), reload(2, x), write({x, 2})}),
                HasSubstr("`reload r2:x from %x` wants x"));
}

TEST_F(AllocationCheck, FindsACopyThatIsOutOfDate) {
    EXPECT_EQ(problem_with({move(x, 2, 0), increment(2), write({x, 2})}), "");
    EXPECT_THAT(problem_with({move(x, 2, 0), increment(2), write({x, 0})}), HasSubstr("`OUT r0:x` wants x"));
}

TEST_F(AllocationCheck, FindsTwoLiveValuesInOneSlot) {
    const auto spill_both = [&] { return problem_with({spill(0, x), read({y, 0}), spill(0, y), reload(0, x)}); };
    EXPECT_EQ(spill_both(), "");
    f().values[y].home = f().values[x].home;
    EXPECT_THAT(spill_both(), HasSubstr("wants x but may find y"));
}

TEST_F(AllocationCheck, FindsASwapWithoutASpare) {
    EXPECT_EQ(problem_with({read({y, 2}), move(x, 3, 0), move(y, 0, 2), move(x, 2, 3)}), "");
    EXPECT_THAT(problem_with({read({y, 2}), move(y, 0, 2), move(x, 2, 0)}), HasSubstr("wants x but may find y"));
}

TEST_F(AllocationCheck, FindsAValueThatACallChanges) {
    leave().link.number = 3;
    EXPECT_EQ(problem_with({move(link, 3, 1), move(x, 2, 0), call({x, 0}), write({x, 2})}), "");
    callee().clobbers |= only(2);
    EXPECT_THAT(problem(), HasSubstr("`OUT r2:x` wants x but may find anything"));
}

TEST_F(AllocationCheck, FindsALostReturnAddress) {
    EXPECT_EQ(problem_with({spill(1, link), call({x, 0}), reload(1, link)}), "");
    EXPECT_THAT(problem_with({call({x, 0})}), HasSubstr("`return to r1:link` wants link"));

    return_through_memory(f(), leave());
    EXPECT_EQ(problem_with({spill(1, link), call({x, 0})}), "");
    EXPECT_THAT(problem_with({call({x, 0})}), HasSubstr("`return to %link` wants link"));
}

TEST_F(AllocationCheck, FindsAReturnToAnotherValue) {
    leave().link = {x, 0};
    EXPECT_THAT(problem(), HasSubstr("wants link but may find x"));
}

TEST_F(AllocationCheck, FindsATailCallWithAnotherReturnAddress) {
    end() = {TailCall{FunctionId(1), {{x, 0}}, {link, 1}}};
    EXPECT_EQ(problem(), "");
    get<TailCall>(end().node).link = {y, 1};
    EXPECT_THAT(problem_with({read({y, 1})}), HasSubstr("wants link but may find y"));
}

TEST_F(AllocationCheck, FindsTheWrongConstant) {
    const ValueId five = f().values.add({"five", Constant{.d = 5}});
    EXPECT_EQ(problem_with({reload(2, five), write({five, 2})}), "");
    const ValueId six = f().values.add({"six", Constant{.d = 6}});
    EXPECT_THAT(problem_with({reload(2, six), write({five, 2})}), HasSubstr("wants #5 but may find #6"));
}

TEST_F(AllocationCheck, FindsAMoveThatOnePathLacks) {
    diamond({move(x, 2, 0)}, {move(x, 2, 0)}, {write({x, 2})});
    EXPECT_EQ(problem(), "");
    f()[fork().otherwise.target].instructions.clear();
    EXPECT_THAT(problem(), HasSubstr("block join: `OUT r2:x` wants x"));
}

TEST_F(AllocationCheck, FindsASpillThatOnePathLacks) {
    diamond({spill(0, x)}, {spill(0, x)}, {reload(2, x), write({x, 2})});
    EXPECT_EQ(problem(), "");
    f()[fork().taken.target].instructions.clear();
    EXPECT_THAT(problem(), HasSubstr("block join: `reload r2:x from %x` wants x"));
}

TEST_F(AllocationCheck, FindsAValueThatIsLostOnTheSecondTripOfALoop) {
    const BlockId done = add_block("done", {}, end());
    const BlockId loop = add_block("loop", {write({x, 0}), read({y, 2})}, {});
    f()[loop].terminator = branch({y, 2}, loop, done);
    end() = jump_to(loop, {});
    EXPECT_EQ(problem(), "");
    f()[loop].instructions.back() = read({y, 0});
    f()[loop].terminator = branch({y, 0}, loop, done);
    EXPECT_THAT(problem(), HasSubstr("block loop: `OUT r0:x` wants x"));
}

}  // namespace
}  // namespace cminus::mir
