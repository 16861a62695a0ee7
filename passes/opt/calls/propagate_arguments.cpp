// Replaces a parameter that is the same in every call (interprocedural constant propagation).
//
//     call put(g, 0)                    call put(g, 0)
//     call put(g, 1)              =>    call put(g, 1)
//     put(a, i): store a[i], 2          put(a, i): store g[i], 2
//
// It may be a constant or a global array. A recursive call that hands the parameter on agrees with any. Callers go
// first, so constants travel down a chain of calls. The parameter itself is left to `remove-unused-parameters`.
#include "ir/ssa/traverse.hpp"
#include "passes/edit/calls.hpp"
#include "passes/pass.hpp"

namespace cminus::ssa {
namespace {

std::optional<Operand> agreed_argument(const std::vector<const Call*>& outside, const std::vector<const Call*>& inside,
                                       std::size_t index, ValueId parameter) {
    if (outside.empty()) return std::nullopt;
    const Operand& first = outside.front()->arguments[index];
    const auto agrees = [&](const Call* call) { return call->arguments[index] == first; };
    const auto hands_on = [&](const Call* call) {
        return agrees(call) || value_of(call->arguments[index]) == parameter;
    };
    const bool means_the_same_everywhere = !is<ValueId>(first) && !is<SlotId>(first);
    return means_the_same_everywhere && std::ranges::all_of(outside, agrees) && std::ranges::all_of(inside, hands_on)
               ? std::optional(first)
               : std::nullopt;
}

}  // namespace

Changed propagate_arguments(Module& module, Context& context) {
    const auto sites = find_calls(module);
    Changed changed = Changed::no;
    for (const FunctionId id : CallGraph(module).top_down()) {
        Function& function = module.functions[id];
        std::vector<const Call*> outside, inside;
        for (const auto& [caller, call] : sites[id])
            (caller == id ? inside : outside).push_back(&get<Call>(call->operation));

        IdVector<ValueId, std::optional<Operand>> known(function.values.size());
        for (std::size_t index = 0; index < function.parameters.size(); ++index) {
            const ValueId parameter = function.parameters[index];
            known[parameter] = agreed_argument(outside, inside, index, parameter);
            if (!known[parameter]) continue;
            context.remarks.done(function.position, "'", function.values[parameter].name,
                                 "' is the same in every call");
        }
        for_each_operand(function, [&](Operand& operand) {
            if (!value_of(operand) || !known[value_of(operand)]) return;
            operand = *known[value_of(operand)];
            changed = Changed::yes;
        });
    }
    return changed;
}

}  // namespace cminus::ssa
