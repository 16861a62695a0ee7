// Gives an induction variable a counter of its own, which costs one addition in each iteration (strength reduction).
//
//     body: k = phi entry: 0, body: k.1          body: k = phi entry: 0, body: k.1
//           t = mul k, n                   =>          u = phi entry: j, body: u.1
//           u = add t, j                               k.1 = add k, 1
//           k.1 = add k, 1                             u.1 = add u, n
//
// A multiplication is taken to cost no more than an addition, so this pays only where several instructions go, or a
// counter does. The pass prices the choices and improves on them one at a time.
#include <ranges>
#include <unordered_set>

#include "ir/analysis/induction.hpp"
#include "passes/edit/builder.hpp"
#include "passes/edit/edit.hpp"
#include "passes/edit/induction_code.hpp"
#include "passes/pass.hpp"

namespace cminus::ssa {
namespace {

using ValueSet = std::unordered_set<ValueId>;

class Prices {
public:
    Prices(const Function& function, const LoopNest& nest, LoopId loop, const Induction& induction)
        : nest_(nest), loop_(loop), induction_(induction) {
        const auto use = [&](ValueId value) {
            if (induction.find(value)) wanted_.insert(value);
        };
        for (const BlockId block : nest.loops.blocks(loop)) {
            for (const Phi& phi : function[block].phis) {
                if (!induction.find(phi.result)) for_each_used_value(phi, use);
            }
            for (const Instruction& instruction : function[block].instructions) {
                if (!induction.find(instruction.result)) for_each_used_value(instruction, use);
            }
            for_each_used_value(function[block].terminator, use);
        }
    }

    bool is_candidate(ValueId value) const {
        return wanted_.contains(value) && !induction_.find(value)->is_counter && !is_next(value);
    }

    /// The variables that are worth making counters.
    ValueSet cheapest() const {
        std::vector<ValueId> candidates;
        std::ranges::copy_if(induction_.variables(), std::back_inserter(candidates),
                             [&](ValueId value) { return is_candidate(value); });
        ValueSet best;
        for (ValueSet chosen : {ValueSet{}, ValueSet(candidates.begin(), candidates.end())}) {
            for (const ValueId candidate : candidates) {
                ValueSet other = chosen;
                if (chosen.contains(candidate)) {
                    other.erase(candidate);
                } else {
                    other.insert(candidate);
                }
                if (price(other) < price(chosen)) chosen = std::move(other);
            }
            if (price(chosen) < price(best)) best = std::move(chosen);
        }
        return best;
    }

private:
    // In quarters of an instruction for each iteration.
    static constexpr int instruction_price = 4, occasional_price = 2, register_price = 1;

    bool is_next(ValueId value) const {
        const Induction::Variable* counter = induction_.find(induction_.find(value)->definition.left);
        return counter && counter->next == value;
    }

    int price(const ValueSet& reduced) const {
        ValueSet needed = wanted_;
        int total = 0;
        for (const ValueId value : std::views::reverse(induction_.variables())) {
            if (!needed.contains(value)) continue;
            const Induction::Variable& variable = *induction_.find(value);
            if (variable.is_counter || reduced.contains(value)) {
                total += instruction_price + (variable.step ? 1 : 2) * register_price;
                continue;
            }
            const auto& [op, left, right] = variable.definition;
            needed.insert({value_of(left), value_of(right)});
            const bool adds_constant = op == Arithmetic::add && is<Integer>(right);
            // `count-to-zero` makes a test against a constant free.
            if (is_next(value) || (adds_constant && induction_.is_tested(value))) continue;
            total += nest_.runs_every_time(loop_, variable.block) ? instruction_price : occasional_price;
            if (!adds_constant && (induction_.is_invariant(left) || induction_.is_invariant(right)))
                total += register_price;
        }
        return total;
    }

    const LoopNest& nest_;
    LoopId loop_;
    const Induction& induction_;
    ValueSet wanted_;  ///< By the rest of the loop.
};

void make_counter(Function& function, const LoopNest& nest, LoopId loop, const Induction& induction,
                  Instruction& definition) {
    const Position position = definition.position;
    Builder builder(function, position);
    const Operand first = first_value(induction, builder, definition.result),
                  step = step_value(induction, builder, definition.result);
    builder.append_to(function[nest.preheader(loop)].instructions);
    const ValueId counter = function.values.add(function.values[definition.result]);
    definition.operation = Copy{counter};
    const Operand next = builder.add(counter, step);
    builder.append_to(function[nest.latch(loop)].instructions);
    function[nest.loops[loop].header].phis.push_back(
        {counter, {{nest.preheader(loop), first}, {nest.latch(loop), next}}, position});
}

}  // namespace

Changed reduce_strength(Function& function, Context& context) {
    constexpr std::size_t most_variables = 48;  // Pricing is quadratic.
    if (!context.may_keep_values(function.name, function.position)) return Changed::no;
    const LoopNest nest(function);
    for (const LoopId loop : nest.loops.ids()) {
        if (!nest.loops[loop].innermost()) continue;
        const Position position = position_of(function[nest.latch(loop)].terminator);
        if (always_calls(function, nest, loop)) {
            context.remarks.missed(position, "a new counter would have to be saved around this loop's call");
            continue;
        }
        const Induction induction(function, nest, loop);
        if (induction.variables().size() > most_variables) {
            context.remarks.missed(position, "this loop has too many induction variables to price");
            continue;
        }
        const Prices prices(function, nest, loop, induction);
        const ValueSet chosen = prices.cheapest();
        for (const ValueId value : induction.variables()) {
            // The tested value is left to `count-to-zero`, which also frees the counter from its uses after the loop.
            if (!prices.is_candidate(value) || induction.is_tested(value)) continue;
            if (function.values[value].type == Type::ptr && !context.target.addresses_wrap()) continue;
            Instruction& definition =
                *std::ranges::find(function[induction.find(value)->block].instructions, value, &Instruction::result);
            if (chosen.contains(value)) {
                context.remarks.done(definition.position, "this now has a counter of its own");
                make_counter(function, nest, loop, induction, definition);
            } else {
                context.remarks.missed(definition.position, "a counter for this would save nothing");
            }
        }
    }
    return changed_if(has_copies(function));
}

}  // namespace cminus::ssa
