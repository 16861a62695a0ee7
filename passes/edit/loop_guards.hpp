// Tests for a loop's preheader, under which a faster version of the loop is right.
#pragma once

#include "ir/analysis/induction.hpp"
#include "passes/edit/builder.hpp"

namespace cminus::ssa {

/// Nothing changes in the function's blocks until `install`.
class LoopGuards {
public:
    LoopGuards(Function& function, const LoopNest& nest, LoopId loop);

    const Induction& induction() const { return induction_; }
    /// For what the guards, or the faster version, need computed before the loop.
    Builder& builder() { return builder_; }

    void require(Relation relation, const Operand& left, const Operand& right);
    void require_below(const Operand& operand, Word limit);

    /// How many iterations the exit test allows after the first, with the guards that make that right and not negative.
    /// It can be told only if the test counts by one.
    std::optional<Operand> further_iterations();

    /// Whether some guard is known to fail.
    bool impossible() const { return impossible_; }
    std::int64_t count() const { return std::ssize(tests_); }

    /// The preheader now goes where it went if all the guards hold, and otherwise to `fallback`, which has no phis.
    void install(BlockId fallback);

private:
    Operand count_further_iterations(const ExitTest& test);

    Function& function_;
    BlockId preheader_;
    Induction induction_;
    Position position_;
    Builder builder_;
    std::optional<Operand> further_iterations_;
    std::vector<Branch> tests_;
    bool impossible_ = false;
};

}  // namespace cminus::ssa
