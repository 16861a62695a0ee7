// Makes exact comparisons out of TM's jumps, which only test a sign. `a - b` has the wrong sign when it overflows, and
// that takes operands of opposite signs.
//
//     JLT d, less else other,                JLT d, seems_less else seems_other
//         exact for a - b            =>      seems_less:  JLT b, b_negative else less
//                                            seems_other: JLT a, a_negative else other
//                                            b_negative:  JLT a, less else other
//                                            a_negative:  JLT b, other else less
//
// So the usual path has one extra jump, and the rest lies out of line. With `compact=1` the signs are tested first,
// which is a step more and an instruction or two less.
#include <algorithm>

#include "ir/tmir/target.hpp"
#include "passes/edit/machine.hpp"
#include "passes/pass.hpp"

namespace cminus::tmir {
namespace {

/// The branch is turned so that it is taken if `a` is the lesser, which for `<=` includes being equal.
class ComparisonExpander {
public:
    ComparisonExpander(Framed::Function& function, const Terminator& end)
        : function_(function),
          position_(end.position),
          branch_(get<Branch>(end.node)),
          a_(branch_.exact->left),
          b_(branch_.exact->right) {
        const Relation relation = branch_.condition.relation;
        if (relation == Relation::gt || relation == Relation::ge) invert(branch_);
        less_ = branch_.taken;
        other_ = branch_.otherwise;
    }

    Terminator expand(bool compact) {
        if (!b_) return against_constant();
        return compact ? signs_first() : difference_first();
    }

private:
    /// Subtracting a positive constant overflows only from a negative `a`, and the other way round.
    Terminator against_constant() {
        if (branch_.exact->bound > 0) {
            const Edge seems_other = new_block(if_negative(a_, rarely(less_), other_));
            return by_difference(less_, seems_other);
        }
        const Edge seems_less = new_block(if_negative(a_, less_, rarely(other_)));
        return by_difference(seems_less, other_);
    }

    /// "Less" is right unless `b` is negative, and the other answer unless `a` is.
    Terminator difference_first() {
        const Edge b_negative = new_block(if_negative(a_, rarely(less_), rarely(other_)));
        const Edge a_negative = new_block(if_negative(b_, rarely(other_), rarely(less_)));
        const Edge seems_less = new_block(if_negative(b_, b_negative, less_));
        const Edge seems_other = new_block(if_negative(a_, a_negative, other_));
        return by_difference(seems_less, seems_other);
    }

    /// Opposite signs give the answer, and with like signs the difference is right.
    Terminator signs_first() {
        const Edge like_signs = new_block(by_difference(less_, other_));
        const Edge a_not_negative = new_block(if_negative(b_, rarely(other_), like_signs));
        const Edge a_negative = new_block(if_negative(b_, rarely(like_signs), rarely(less_)));
        return if_negative(a_, a_negative, a_not_negative);
    }

    static Edge rarely(Edge edge) { return {edge.target, edge.frequency / 32}; }

    Terminator by_difference(Edge less, Edge other) const {
        return {Branch{branch_.condition, less, other}, position_};
    }

    Terminator if_negative(Register tested, Edge negative, Edge otherwise) const {
        return {Branch{{Relation::lt, tested}, negative, otherwise}, position_, "mind overflow"};
    }

    /// Gives the edge that leads to it.
    Edge new_block(Terminator end) {
        const auto& branch = get<Branch>(end.node);
        const float frequency = branch.taken.frequency + branch.otherwise.frequency;
        const BlockId block = function_.add_block("sign", frequency);
        function_[block].terminator = std::move(end);
        return {block, frequency};
    }

    Framed::Function& function_;
    Position position_;
    Branch branch_;
    Register a_, b_;
    Edge less_, other_;
};

}  // namespace

Changed expand_comparisons(Framed::Function& function, Context& context) {
    const bool compact = context.parameter("compact") != 0;
    const std::size_t old_size = function.order.size();
    std::vector<BlockId> exact;
    std::ranges::copy_if(function.order, std::back_inserter(exact), [&](BlockId block) {
        const Branch* branch = as<Branch>(function[block].terminator);
        return branch && branch->exact;
    });

    function.blocks.reserve(function.blocks.size() + 4 * exact.size());
    for (const BlockId block : exact) {
        context.remarks.missed(function[block].terminator.position,
                               "this comparison may overflow, so it tests signs too");
        Terminator first = ComparisonExpander(function, function[block].terminator).expand(compact);
        function[block].terminator = std::move(first);
    }
    place_new_blocks(function, old_size);
    return changed_if(!exact.empty());
}

}  // namespace cminus::tmir
