// Loop unrolling. In front of a counted loop goes a second one, whose body is several copies of the first with no test
// between them. It runs while that many iterations are certain to be left, and the original does the rest. Other passes
// then fold the copies' increments into their addresses.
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

void unroll(Function& function, const LoopNest& nest, LoopId id, const Induction& induction, std::int64_t factor) {
    const Loop& loop = nest.loops[id];
    const ExitTest& test = *induction.exit_test();
    const BlockId preheader = nest.preheader(id);
    std::vector<BlockMap> copies;
    for (std::int64_t i = 0; i < factor; ++i) copies.push_back(clone_blocks(function, nest.loops.blocks(id)));
    const auto header = [&](std::size_t copy) { return copies[copy][loop.header]; };
    const auto latch = [&](std::size_t copy) { return copies[copy][nest.latch(id)]; };
    const std::size_t last = copies.size() - 1;

    // Enough iterations are left if `value - limit` is on the right side of zero. While the value has not passed its
    // bound, that subtraction can only overflow toward "no", which is safe.
    const Relation relation = test.relation != Relation::ne ? test.relation
                              : test.step > 0               ? Relation::lt
                                                            : Relation::gt;
    Builder builder(function, test.position);
    const Operand limit = builder.subtract(test.bound, Integer{(factor - 1) * test.step});
    const Operand before = builder.subtract(first_value(induction, builder, test.value), Integer{test.step});
    const Branch guards[] = {{relation, before, test.bound, {}, {}, test.position, Likelihood::likely},
                             {relation, builder.subtract(before, limit), Integer{0}, {}, {}, test.position}};
    builder.append_to(function[preheader].instructions);
    const BlockId few = add_entry(function, preheader, loop.header, loop.header, "few");
    move_edge(function, preheader, loop.header, header(0));
    add_guards(function, preheader, guards, few);

    // The last copy tests for another round, and failing that makes the original test.
    const BlockId rest = function.add_block("rest");
    function[rest].terminator = function[latch(last)].terminator;
    inherit_edges(function, rest, latch(last));
    const BlockId again = add_entry(function, rest, header(last), header(0), "again");
    move_edge(function, rest, header(last), loop.header);
    const Operand margin = builder.subtract(test.value, limit);
    function[latch(last)].terminator = Branch{relation, margin, Integer{0}, again, rest, test.position};
    builder.append_to(function[latch(last)].instructions);
    // Recovering the tested value after the loop lets `reassociate` merge its computation with the margin's.
    function[rest].instructions.push_back({test.value, Binary{Arithmetic::add, margin, limit}, test.position});

    for (std::size_t copy = 0; copy < last; ++copy) {
        decide_branch(function, latch(copy), get<Branch>(function[latch(copy)].terminator).if_true == header(copy));
        move_edge(function, latch(copy), header(copy), header(copy + 1));
    }
}

}  // namespace

Changed unroll_loops(Module& module, Context& context) {
    constexpr double steps_saved_per_trip = 1.5;  // Most of the test and the counter.
    Purse purse(module, context);
    const std::int64_t largest = context.parameter("size"),
                       most = std::min<std::int64_t>(context.parameter("factor"), 64);
    return changed_if(
        copy_hot_loops(module, context.target.costs, [&](Function& function, const LoopNest& nest, const HotLoop& hot) {
            const Position position = position_of(function[nest.latch(hot.loop)].terminator);
            const auto missed = [&](std::string_view reason) {
                context.remarks.missed(position, reason);
                return false;
            };
            std::int64_t factor = most;
            while (factor > 1 && factor * hot.size > largest) factor /= 2;
            const auto calls = [&](BlockId block) {
                return std::ranges::any_of(function[block].instructions, is_call);
            };
            if (factor < 2 || std::ranges::any_of(nest.loops.blocks(hot.loop), calls))
                return missed("this loop does too much for its test to matter");
            const Induction induction(function, nest, hot.loop);
            if (!induction.exit_test()) return missed("this loop does not count");
            if (induction.constant_trips(function, factor)) return missed("this loop runs too few times");
            if (!purse.pay(factor * hot.size, steps_saved_per_trip * hot.runs, position, "unrolling this loop"))
                return false;
            context.remarks.done(position, "unrolled this loop ", std::to_string(factor), " times");
            unroll(function, nest, hot.loop, induction, factor);
            return true;
        }));
}

}  // namespace cminus::ssa
