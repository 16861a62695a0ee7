// Induction variables: the values that change by the same amount in every iteration of a loop.
//
// A counter is a phi of the header that goes up by something invariant. Sums of induction variables, and their products
// with something invariant, are induction variables too. All of this holds in wrapping arithmetic.
#pragma once

#include <unordered_map>

#include "ir/analysis/loop_nest.hpp"

namespace cminus::ssa {

/// A test that may end a loop: it goes on while `value relation bound`.
struct ExitTest {
    Relation relation;
    ValueId value;
    Word step;  ///< Of the value: small, not zero, and toward the bound.
    Operand bound;
    BlockId exit;
    Position position;
};

/// For one loop. It keeps no pointers into the function's blocks.
class Induction {
public:
    struct Variable {
        Binary definition;  ///< For a counter, that of its next value, with the counter on the left.
        BlockId block;
        std::optional<Word> step;  ///< If it is constant.
        bool is_counter = false;
        Operand initial;  ///< Of a counter.
        ValueId next;     ///< Of a counter.
    };

    Induction(const Function& function, const LoopNest& nest, LoopId loop);

    bool is_invariant(const Operand& operand) const { return !inside_.contains(value_of(operand)); }
    /// Null if it is no induction variable.
    const Variable* find(const Operand& operand) const;
    /// Each after those that it is computed from.
    const std::vector<ValueId>& variables() const { return order_; }
    /// The one at the bottom.
    const std::optional<ExitTest>& exit_test() const { return exit_test_; }
    /// The one that ends any block of the loop.
    std::optional<ExitTest> exit_test_in(const Function& function, const LoopNest& nest, LoopId loop,
                                         BlockId block) const;
    bool is_tested(ValueId value) const { return exit_test_ && exit_test_->value == value; }

    /// What an induction variable or an invariant gains in each iteration, if that is a constant.
    std::optional<Word> constant_step(const Operand& operand) const;

    /// How many times in a row a test lets the loop go on, if that is a constant and its value does not wrap first.
    std::optional<std::uint64_t> times_passed(const Function& function, const ExitTest& test) const;

    /// How many iterations the exit test allows, if that is a constant and at most `limit`.
    std::optional<std::int64_t> constant_trips(const Function& function, std::int64_t limit) const;

private:
    void find_counters(const Function& function, const LoopNest& nest, LoopId loop);
    void derive(const Function& function, const Instruction& instruction, BlockId block);

    std::optional<Word> constant_first_value(const Function& function, const Operand& operand) const;

    std::unordered_map<ValueId, std::optional<Binary>> inside_;  ///< All that the loop defines.
    std::unordered_map<ValueId, Variable> variables_;
    std::unordered_map<ValueId, int> weight_;
    std::vector<ValueId> order_;
    std::optional<ExitTest> exit_test_;
};

}  // namespace cminus::ssa
