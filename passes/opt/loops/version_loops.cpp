// Loop versioning for subscript checks. A subscript that is an induction variable is in range throughout if it is in
// range at both ends, and that can be tested once, before the loop. If the tests hold the loop runs without its checks.
// If not, a copy runs that still has them, and faults just where the original would.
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

/// Collects the tests that make a loop's checks needless.
class Preconditions {
public:
    Preconditions(Function& function, const LoopNest& nest, LoopId loop)
        : induction_(function, nest, loop),
          position_(position_of(function[nest.latch(loop)].terminator)),
          builder_(function, position_),
          bits_(function.word_bits()) {}

    /// `reaches_memory`: every iteration uses the subscript in an access. False if there is no test for this check.
    bool cover(const Operation& check, bool reaches_memory) {
        const auto* upper = get_if<CheckUpper>(&check);
        const Operand index = upper ? upper->index : get<CheckLower>(check).index;
        if (!induction_.is_invariant(index) && !induction_.find(index)) return false;
        if (upper && !induction_.is_invariant(upper->length)) return false;

        const Operand first = first_value(induction_, builder_, index), step = step_value(induction_, builder_, index);
        const std::optional<Word> stride = constant_of(step);
        if (stride && (*stride > small || *stride < -small)) return false;
        // A subscript that reached memory is too small to wrap when it next goes up.
        const bool cannot_wrap = stride == 0 || (!upper && reaches_memory && stride.value_or(1) > 0);
        if (!cannot_wrap && !count_iterations()) return false;

        if (!stride) require_below(step, cannot_wrap ? runtime::max_data_words : small);
        Operand last = first;
        if (!cannot_wrap) {
            if (stride != 1 && stride != -1)
                require_below(*further_iterations_, stride ? small * small / std::abs(*stride) : small);
            last = builder_.add(first, builder_.multiply(*further_iterations_, step));
        }
        // With both ends not negative, and less than half the integers between them, the subscript never wraps.
        require(Relation::ge, first, Integer{0});
        require(Relation::ge, last, Integer{0});
        if (upper) require(Relation::lt, stride.value_or(1) > 0 ? last : first, upper->length);
        return true;
    }

    bool impossible() const { return impossible_; }
    const std::vector<Branch>& tests() const { return tests_; }
    Builder& builder() { return builder_; }

private:
    static constexpr Word small = 1 << 15;

    /// Works out how many iterations the exit test allows after the first.
    bool count_iterations() {
        const std::optional<ExitTest>& test = induction_.exit_test();
        if (further_iterations_ || !test || std::abs(test->step) != 1) return further_iterations_.has_value();
        const bool up = test->step > 0, inclusive = holds(test->relation, 0, 0);
        const Operand before = builder_.subtract(first_value(induction_, builder_, test->value), Integer{test->step});
        // The same test as the one that rotation left before the loop, so it mostly costs nothing.
        require(inclusive ? test->relation : up ? Relation::lt : Relation::gt, before, test->bound);
        const Operand distance = up ? builder_.subtract(test->bound, before) : builder_.subtract(before, test->bound);
        require(inclusive ? Relation::ge : Relation::gt, distance, Integer{0});
        // No value fails `<=` the largest integer, and such a loop would outrun any count.
        if (inclusive)
            require(Relation::ne, test->bound,
                    Integer{up ? runtime::largest_word(bits_) : runtime::smallest_word(bits_)});
        further_iterations_ = builder_.subtract(distance, Integer{inclusive ? 0 : 1});
        return true;
    }

    void require_below(const Operand& operand, Word limit) {
        require(Relation::ge, operand, Integer{0});
        require(Relation::lt, operand, Integer{limit});
    }

    void require(Relation relation, const Operand& left, const Operand& right) {
        const Branch test{relation, left, right, {}, {}, position_, Likelihood::likely};
        if (is<Integer>(left) && is<Integer>(right)) {
            impossible_ |= !holds(relation, *constant_of(left), *constant_of(right));
        } else if (std::ranges::count(tests_, test) == 0) {
            tests_.push_back(test);
        }
    }

    Induction induction_;
    Position position_;
    Builder builder_;
    int bits_;
    std::optional<Operand> further_iterations_;
    std::vector<Branch> tests_;
    bool impossible_ = false;
};

bool indexes_memory(const Function& function, std::span<const Instruction> following, const Operation& check) {
    const auto* lower = get_if<CheckLower>(&check);
    return lower && std::ranges::any_of(following, [&](const Instruction& instruction) {
               const Address* address = address_of(instruction);
               return address && address->index == lower->index && address->offset == 0 &&
                      is_whole_object(function, address->base);
           });
}

bool version_loop(Function& function, const LoopNest& nest, const HotLoop& hot, Purse& purse, Remarks& remarks) {
    constexpr double steps_per_check = 1.5;
    const Loop& loop = nest.loops[hot.loop];
    Preconditions preconditions(function, nest, hot.loop);
    std::vector<Instruction*> covered;
    bool pays = false;
    for (const BlockId block : nest.loops.blocks(hot.loop)) {
        const bool every_time = nest.runs_every_time(hot.loop, block);
        const std::span<Instruction> instructions = function[block].instructions;
        for (std::size_t index = 0; index < instructions.size(); ++index) {
            Instruction& check = instructions[index];
            if (!is_check(check)) continue;
            if (preconditions.cover(check.operation, every_time && indexes_memory(function, instructions.subspan(index),
                                                                                  check.operation))) {
                covered.push_back(&check);
                pays |= every_time;
            } else {
                remarks.missed(check.position, "the values of this subscript cannot be told before the loop");
            }
        }
    }
    if (!pays || preconditions.impossible()) return false;
    const std::int64_t words = hot.size + 2 * std::ssize(preconditions.tests());
    const double steps_saved = steps_per_check * static_cast<double>(covered.size()) * hot.runs;
    if (!purse.pay(words, steps_saved, covered.front()->position, "a second version of this loop")) return false;

    const BlockId preheader = nest.preheader(hot.loop);
    preconditions.builder().append_to(function[preheader].instructions);
    const BlockId checked = clone_blocks(function, nest.loops.blocks(hot.loop))[loop.header];
    add_guards(function, preheader, preconditions.tests(),
               add_entry(function, preheader, loop.header, checked, "checked"));
    for (const Instruction* check : covered)
        remarks.done(check->position, "this check is now made once, before the loop");
    erase_doomed(function, nest.loops.blocks(hot.loop), {covered.begin(), covered.end()});
    return true;
}

}  // namespace

Changed version_loops(Module& module, Context& context) {
    Purse purse(module, context);
    const std::int64_t largest = context.parameter("size");
    return changed_if(
        copy_hot_loops(module, context.target.costs, [&](Function& function, const LoopNest& nest, const HotLoop& hot) {
            return hot.size <= largest && version_loop(function, nest, hot, purse, context.remarks);
        }));
}

}  // namespace cminus::ssa
