// Interval arithmetic against the machine's own, on every interval between some awkward numbers.
#include "ir/analysis/range.hpp"

#include <gtest/gtest.h>

#include "ir/tac/evaluate.hpp"

namespace cminus::tac {
namespace {

struct Member {
    Range range;
    Word value;
};

std::vector<Member> awkward_members(int bits) {
    const Word low = runtime::smallest_word(bits), high = runtime::largest_word(bits);
    const Word numbers[] = {low, low + 1, -7, -1, 0, 1, 3, high / 2 + 1, high};
    std::vector<Member> members;
    for (const Word from : numbers) {
        for (const Word to : numbers) {
            for (const Word value : numbers) {
                if (from <= value && value <= to) members.push_back({{from, to}, value});
            }
        }
    }
    return members;
}

bool has(Range range, Word value) { return range.low <= value && value <= range.high; }

TEST(Range, ContainsEveryResult) {
    for (const Type type : {Type::i32, Type::i64}) {
        const std::vector<Member> members = awkward_members(bits_of(type));
        for (const auto op : {Arithmetic::add, Arithmetic::sub, Arithmetic::mul, Arithmetic::div, Arithmetic::rem}) {
            for (const Member& a : members) {
                for (const Member& b : members) {
                    const std::optional<Word> result = evaluate(op, type, a.value, b.value);
                    ASSERT_TRUE(!result || has(compute(op, a.range, b.range, bits_of(type)), *result))
                        << static_cast<int>(op) << " of " << a.value << " and " << b.value;
                }
            }
        }
    }
}

TEST(Range, KeepsEveryValueThatSatisfiesARelation) {
    const std::vector<Member> members = awkward_members(64);
    for (const auto relation : {Relation::lt, Relation::le, Relation::gt, Relation::ge, Relation::eq, Relation::ne}) {
        for (const Member& a : members) {
            for (const Member& b : members) {
                const bool outcome = holds(relation, a.value, b.value);
                ASSERT_TRUE(!outcome || has(satisfying(relation, a.range, b.range), a.value));
                ASSERT_EQ(decide(relation, a.range, b.range).value_or(outcome), outcome);
            }
        }
    }
}

TEST(Range, IsExactWhereNothingWraps) {
    EXPECT_EQ(compute(Arithmetic::mul, {-2, 3}, {4, 5}, 32), (Range{-10, 15}));
    EXPECT_EQ(compute(Arithmetic::rem, {0, INT32_MAX}, Range::only(10), 32), (Range{0, 9}));
    EXPECT_EQ(without_wrapping(Arithmetic::sub, {0, INT32_MAX}, {-1, 0}, 32), std::nullopt);
}

TEST(Range, WideningKeepsTheSignAndTheBoundThatStood) {
    EXPECT_EQ(widen({5, 9}, {4, 9}, 32), (Range{0, 9}));
    EXPECT_EQ(widen({5, 9}, {5, 10}, 32), (Range{5, INT32_MAX / 2}));
}

}  // namespace
}  // namespace cminus::tac
