// Replaces a loop that only counts and adds by the formulas for what it leaves (closed forms, or final value
// replacement).
//
//     body: s.1 = add s, i                            guard:  branch n is small enough -> closed, body
//           i.1 = add i, 1                      =>    closed: s.1 = s + n * i + n * (n - 1) / 2
//           branch lt i.1, bound -> body, done                i.1 = i + n
//
// Here `n` is the number of iterations. The formulas hold in wrapping arithmetic. The loop stays for the cases in which
// `n` cannot be told, until `fold-ranges` finds that there are none. A loop that leaves nothing goes the same way.
#include <map>

#include "passes/edit/clone.hpp"
#include "passes/edit/edit.hpp"
#include "passes/edit/hot_loops.hpp"
#include "passes/edit/induction_code.hpp"
#include "passes/edit/loop_guards.hpp"
#include "passes/opt/purse.hpp"
#include "passes/pass.hpp"

namespace cminus::ssa {
namespace {

/// A phi whose next value is `before op term`, where `term` is an induction variable.
struct RunningSum {
    ValueId before;
    Arithmetic op;
    Operand initial, term;
};

std::optional<RunningSum> as_running_sum(const Phi& phi, const Block& body, BlockId id, BlockId preheader,
                                         const Induction& induction) {
    const ValueId after = value_of(phi.from(id));
    const auto update = std::ranges::find(body.instructions, after, &Instruction::result);
    const Binary* found = after && update != body.instructions.end() ? get_if<Binary>(&update->operation) : nullptr;
    if (!found || (found->op != Arithmetic::add && found->op != Arithmetic::sub)) return std::nullopt;
    Binary sum = *found;
    if (sum.op == Arithmetic::add && value_of(sum.right) == phi.result) std::swap(sum.left, sum.right);
    if (value_of(sum.left) != phi.result || !induction.find(sum.right)) return std::nullopt;
    return RunningSum{phi.result, sum.op, phi.from(preheader), sum.right};
}

/// None unless every phi is a counter or a running sum of integers, and the rest only computes.
std::optional<std::vector<RunningSum>> find_sums(const Function& function, BlockId id, BlockId preheader,
                                                 const Induction& induction) {
    std::vector<RunningSum> sums;
    for (const Phi& phi : function[id].phis) {
        if (function.type_of(phi.result) != function.integer) return std::nullopt;
        if (induction.find(phi.result)) continue;
        const std::optional<RunningSum> sum = as_running_sum(phi, function[id], id, preheader, induction);
        if (!sum) return std::nullopt;
        sums.push_back(*sum);
    }
    return sums;
}

/// `0 + 1 + ... + (n - 1)`. Of `n` and `n - 1`, the even one is halved before the product can wrap.
Operand triangle(Builder& builder, const Operand& n) {
    const Operand half = builder.compute(Arithmetic::div, n, Integer{2});
    const Operand oddness = builder.subtract(n, builder.add(half, half));
    return builder.multiply(half, builder.subtract(builder.add(n, oddness), Integer{1}));
}

/// What each phi holds once `n` iterations are done.
std::map<ValueId, Operand> phis_after(const Operand& n, const Block& body, const std::vector<RunningSum>& sums,
                                      const Induction& induction, Builder& builder) {
    const auto advance = [&](const Operand& variable, const Operand& firsts, const Operand& steps) {
        const Operand start = builder.multiply(first_value(induction, builder, variable), firsts);
        return builder.add(start, builder.multiply(step_value(induction, builder, variable), steps));
    };
    std::map<ValueId, Operand> values;
    for (const Phi& phi : body.phis) {
        if (induction.find(phi.result)) values[phi.result] = advance(phi.result, Integer{1}, n);
    }
    for (const RunningSum& sum : sums)
        values[sum.before] = builder.compute(sum.op, sum.initial, advance(sum.term, n, triangle(builder, n)));
    return values;
}

bool close_if_possible(Function& function, const LoopNest& nest, const HotLoop& hot, Purse& purse, Remarks& remarks) {
    const BlockId body = nest.loops[hot.loop].header, preheader = nest.preheader(hot.loop);
    const auto only_computes = [&](const Instruction& each) { return is_pure(function, each); };
    if (body != nest.latch(hot.loop) || !std::ranges::all_of(function[body].instructions, only_computes)) return false;

    LoopGuards guards(function, nest, hot.loop);
    const Position position = position_of(function[body].terminator);
    const std::optional<std::vector<RunningSum>> sums = find_sums(function, body, preheader, guards.induction());
    const std::optional<Operand> before_last = sums ? guards.further_iterations() : std::nullopt;
    if (!before_last || guards.impossible()) {
        remarks.missed(position, "this loop only computes, but it does more than count by one and add");
        return false;
    }
    const bool paid =
        purse.pay(3 * std::int64_t{hot.size} + 2 * guards.count(), hot.size * hot.runs, position, "a closed form");
    if (!paid) return false;
    remarks.done(position, "formulas now stand in for this loop");

    // A copy of the body runs the last iteration, so that all the values of the loop are there for the code after it.
    const std::map<ValueId, Operand> values =
        phis_after(*before_last, function[body], *sums, guards.induction(), guards.builder());
    const BlockId uncounted = add_entry(function, preheader, body, body, "uncounted");
    const BlockId last = clone_for_edge(function, preheader, body);
    decide_branch(function, last, get<Branch>(function[last].terminator).if_false == last);
    for (Phi& phi : function[last].phis) phi.from(preheader) = values.at(phi.result);
    guards.install(uncounted);
    return true;
}

}  // namespace

Changed close_loops(Module& module, Context& context) {
    Purse purse(module, context);
    return changed_if(
        copy_hot_loops(module, context.target.costs, [&](Function& function, const LoopNest& nest, const HotLoop& hot) {
            return close_if_possible(function, nest, hot, purse, context.remarks);
        }));
}

}  // namespace cminus::ssa
