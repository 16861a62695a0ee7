#include "passes/edit/loop_guards.hpp"

#include "passes/edit/clone.hpp"
#include "passes/edit/induction_code.hpp"

namespace cminus::ssa {

LoopGuards::LoopGuards(Function& function, const LoopNest& nest, LoopId loop)
    : function_(function),
      preheader_(nest.preheader(loop)),
      induction_(function, nest, loop),
      position_(position_of(function[nest.latch(loop)].terminator)),
      builder_(function, position_) {}

void LoopGuards::require(Relation relation, const Operand& left, const Operand& right) {
    const Branch test{relation, left, right, {}, {}, position_, Likelihood::likely};
    if (is<Integer>(left) && is<Integer>(right)) {
        const bool passes = holds(relation, *constant_of(left), *constant_of(right));
        impossible_ |= !passes;
        if (!passes) tests_.push_back(test);
    } else if (std::ranges::count(tests_, test) == 0) {
        tests_.push_back(test);
    }
}

void LoopGuards::require_below(const Operand& operand, Word limit) {
    require(Relation::ge, operand, Integer{0});
    require(Relation::lt, operand, Integer{limit});
}

std::optional<Operand> LoopGuards::further_iterations() {
    const std::optional<ExitTest>& test = induction_.exit_test();
    if (!further_iterations_ && test && std::abs(test->step) == 1)
        further_iterations_ = count_further_iterations(*test);
    return further_iterations_;
}

Operand LoopGuards::count_further_iterations(const ExitTest& test) {
    const bool counts_up = test.step > 0;
    const bool includes_bound = holds(test.relation, 0, 0);

    // The same test as the one that rotation left before the loop, so it mostly costs nothing.
    const Operand start = builder_.subtract(first_value(induction_, builder_, test.value), Integer{test.step});
    const Relation short_of_bound = counts_up ? Relation::lt : Relation::gt;
    require(includes_bound ? test.relation : short_of_bound, start, test.bound);

    const Operand distance = counts_up ? builder_.subtract(test.bound, start) : builder_.subtract(start, test.bound);
    if (!includes_bound) {
        require(Relation::gt, distance, Integer{0});
        return builder_.subtract(distance, Integer{1});
    }
    require(Relation::ge, distance, Integer{0});
    // No value fails `<=` the largest integer, and such a loop would outrun any count.
    const int bits = function_.word_bits();
    require(Relation::ne, test.bound, Integer{counts_up ? runtime::largest_word(bits) : runtime::smallest_word(bits)});
    return distance;
}

void LoopGuards::install(BlockId fallback) {
    builder_.append_to(function_[preheader_].instructions);
    add_guards(function_, preheader_, tests_, fallback);
}

}  // namespace cminus::ssa
