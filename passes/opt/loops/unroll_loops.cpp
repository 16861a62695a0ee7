// Runs several iterations of a counted loop for each test (loop unrolling).
//
//     body: BODY                                 guard: branch two are left -> fast, body
//           branch lt i, n -> body, done   =>    fast:  BODY; BODY
//                                                       branch two are left -> fast, rest
//                                                rest:  branch lt i, n -> body, done
//                                                body:  BODY
//                                                       branch lt i, n -> body, done
//
// The original loop stays, for the last few iterations. Folding the copies' increments into their addresses is left to
// `reassociate` and `fold-offsets`. A loop that a profile shows to be long gets twice the copies, and a short one none.
#include "ir/analysis/cost.hpp"
#include "ir/analysis/induction.hpp"
#include "passes/edit/builder.hpp"
#include "passes/edit/clone.hpp"
#include "passes/edit/edit.hpp"
#include "passes/edit/hot_loops.hpp"
#include "passes/edit/induction_code.hpp"
#include "passes/opt/purse.hpp"
#include "passes/pass.hpp"

namespace cminus::ssa {
namespace {

/// A loop that goes on while `value != bound` is still short of its bound.
Relation short_of_bound(const ExitTest& test) {
    if (test.relation != Relation::ne) return test.relation;
    return test.step > 0 ? Relation::lt : Relation::gt;
}

/// A whole round of copies is left if `value - limit` is short of zero, where `limit` lies that many steps before the
/// bound. While the value has not passed its bound, the subtraction can only overflow toward "no", which is safe.
class Unroller {
public:
    Unroller(Function& function, const LoopNest& nest, LoopId loop, const Induction& induction)
        : function_(function),
          nest_(nest),
          loop_(loop),
          induction_(induction),
          test_(*induction.exit_test()),
          builder_(function, test_.position),
          counts_(counts_of_latch(function, nest, loop)) {}

    void unroll(std::int64_t factor, const Costs& costs) {
        std::vector<BodyCopy> copies;
        for (std::int64_t i = 0; i < factor; ++i) copies.push_back(copy_body());
        const Operand limit = builder_.subtract(test_.bound, Integer{(factor - 1) * test_.step});
        guard_entry(copies.front(), limit);
        test_for_another_round(copies.front(), copies.back(), limit);
        if (costs.branch_on_two_values > 0) test_the_difference(copies.back(), limit);
        for (std::size_t i = 0; i + 1 < copies.size(); ++i) run_on_untested(copies[i], copies[i + 1]);
        if (counts_.any()) share_counts(copies.back(), factor);
    }

private:
    struct BodyCopy {
        BlockId header, latch;
    };

    BlockId original_header() const { return nest_.loops[loop_].header; }

    BodyCopy copy_body() {
        BlockMap copy_of = clone_blocks(function_, nest_.loops.blocks(loop_));
        return {copy_of[original_header()], copy_of[nest_.latch(loop_)]};
    }

    /// The preheader leads to the copies if a round is left, and otherwise to the original.
    void guard_entry(BodyCopy first, const Operand& limit) {
        const BlockId preheader = nest_.preheader(loop_);
        const Operand start = builder_.subtract(first_value(induction_, builder_, test_.value), Integer{test_.step});
        const Relation relation = short_of_bound(test_);
        const Branch has_not_passed_bound{relation, start, test_.bound, {}, {}, test_.position, Likelihood::likely};
        Branch has_a_round_left{relation, builder_.subtract(start, limit), Integer{0}, {}, {}, test_.position};
        has_a_round_left.counts = counts_;
        builder_.append_to(function_[preheader].instructions);

        const BlockId too_few = add_entry(function_, preheader, original_header(), original_header(), "few");
        move_edge(function_, preheader, original_header(), first.header);
        add_guards(function_, preheader, std::array{has_not_passed_bound, has_a_round_left}, too_few);
    }

    /// If there is none, the original test decides whether the original loop has anything left to do.
    void test_for_another_round(BodyCopy first, BodyCopy last, const Operand& limit) {
        const auto [again, rest] =
            postpone_exit_test(function_, last.latch, last.header, first.header, original_header());
        function_[last.latch].terminator =
            Branch{short_of_bound(test_), test_.value, limit, again, rest, test_.position};
    }

    /// For a machine that compares only with zero.
    void test_the_difference(BodyCopy last, const Operand& limit) {
        const Operand margin = builder_.subtract(test_.value, limit);
        builder_.append_to(function_[last.latch].instructions);
        auto& test = get<Branch>(function_[last.latch].terminator);
        test.left = margin;
        test.right = Integer{0};
        // Recovering the tested value after the loop lets `reassociate` merge its computation with the margin's.
        function_[test.if_false].instructions.push_back(
            {test_.value, Binary{Arithmetic::add, margin, limit}, test_.position});
    }

    void run_on_untested(BodyCopy copy, BodyCopy next) {
        const bool goes_round_if_true = get<Branch>(function_[copy.latch].terminator).if_true == copy.header;
        decide_branch(function_, copy.latch, goes_round_if_true);
        move_edge(function_, copy.latch, copy.header, next.header);
    }

    /// The copies make most of the trips that a profile counted, and leave the original one or two each time.
    void share_counts(BodyCopy last, std::int64_t factor) {
        const auto [rounds, exits] = counts_;
        get<Branch>(function_[last.latch].terminator).counts = {rounds / factor, exits};
        get<Branch>(function_[nest_.latch(loop_)].terminator).counts = {1, 1};
    }

    Function& function_;
    const LoopNest& nest_;
    LoopId loop_;
    const Induction& induction_;
    const ExitTest& test_;
    Builder builder_;
    BranchCounts counts_;
};

/// The most copies that stay within the pass's `size`.
std::int64_t choose_factor(int body_size, const Context& context) {
    std::int64_t factor = std::min<std::int64_t>(context.parameter("factor"), 64);
    while (factor > 1 && factor * body_size > context.parameter("size")) factor /= 2;
    return factor;
}

bool unroll_if_it_pays(Function& function, const LoopNest& nest, const HotLoop& hot, Purse& purse, Context& context) {
    constexpr double steps_saved_per_trip = 1.5;  // Most of the test and the counter.
    const Position position = position_of(function[nest.latch(hot.loop)].terminator);
    const auto leave_alone = [&](std::string_view reason) {
        context.remarks.missed(position, reason);
        return false;
    };
    const auto has_call = [&](BlockId block) { return std::ranges::any_of(function[block].instructions, is_call); };

    std::int64_t factor = choose_factor(hot.size, context);
    if (factor < 2 || std::ranges::any_of(nest.loops.blocks(hot.loop), has_call)) {
        return leave_alone("this loop does too much for its test to matter");
    }
    const Induction induction(function, nest, hot.loop);
    if (!induction.exit_test()) return leave_alone("this loop does not count");
    if (induction.constant_trips(function, factor)) return leave_alone("this loop runs too few times");
    const auto [rounds, exits] = counts_of_latch(function, nest, hot.loop);
    if (rounds / factor < exits) return leave_alone("in the profile, this loop runs too few times");
    const double steps_saved = steps_saved_per_trip * hot.runs;
    const bool paid = purse.pay(factor * hot.size, steps_saved, position, "unrolling this loop");
    if (!paid) return false;

    // Many copies of a branch are hard for a processor to predict, so only a straight body gets more of them.
    constexpr std::int64_t rounds_of_long_loop = 8;
    const bool is_long = rounds / (rounds_of_long_loop * factor) > exits;
    const auto branches = [&](BlockId block) { return is<Branch>(function[block].terminator); };
    const bool is_straight = std::ranges::count_if(nest.loops.blocks(hot.loop), branches) == 1;
    const bool paid_twice = is_long && is_straight &&
                            purse.pay(factor * hot.size, steps_saved / static_cast<double>(2 * factor), position,
                                      "twice the copies of this loop");
    if (paid_twice) factor *= 2;

    context.remarks.done(position, "unrolled this loop ", std::to_string(factor), " times");
    Unroller(function, nest, hot.loop, induction).unroll(factor, context.target.costs);
    return true;
}

}  // namespace

Changed unroll_loops(Module& module, Context& context) {
    Purse purse(module, context);
    return changed_if(
        copy_hot_loops(module, context.target.costs, [&](Function& function, const LoopNest& nest, const HotLoop& hot) {
            return unroll_if_it_pays(function, nest, hot, purse, context);
        }));
}

}  // namespace cminus::ssa
