// What branches tell about two operands: which of less, equal and greater they may still be.
#pragma once

#include "ir/ssa/traverse.hpp"

namespace cminus::ssa {

class Orderings {
public:
    /// Names a branch's two operands, whichever way round it has them.
    using Pair = std::pair<std::pair<std::size_t, Word>, std::pair<std::size_t, Word>>;
    static Pair pair_of(const Branch& branch) { return std::minmax({key_of(branch.left), key_of(branch.right)}); }

    /// What is left once a branch on the pair has had this outcome.
    Orderings given(const Branch& branch, bool outcome) const {
        const bool in_order = key_of(branch.left) <= key_of(branch.right);
        const Relation relation = in_order ? branch.relation : mirrored(branch.relation);
        Orderings left = *this;
        for (int sign = -1; sign <= 1; ++sign) {
            if (holds(relation, sign, 0) != outcome) left.possible_ &= ~(1U << (sign + 1));
        }
        return left;
    }

    /// The outcome of a branch on the pair, if only one is possible.
    std::optional<bool> decide(const Branch& branch) const {
        if (given(branch, false).possible_ == 0) return true;
        if (given(branch, true).possible_ == 0) return false;
        return std::nullopt;
    }

private:
    unsigned possible_ = 0b111;
};

/// The outcome of `later`, if it follows from `earlier` having gone to `target`.
inline std::optional<bool> implied_outcome(const Branch& earlier, BlockId target, const Branch& later) {
    if (Orderings::pair_of(earlier) != Orderings::pair_of(later)) return std::nullopt;
    return Orderings().given(earlier, earlier.if_true == target).decide(later);
}

}  // namespace cminus::ssa
