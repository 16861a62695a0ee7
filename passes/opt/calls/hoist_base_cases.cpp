// Tests a recursive function's base case in its callers (partial inlining).
//
//     x = call f(n)                                     branch lt n, 2 -> base, deeper
//                                                 base:   x = n
//     f:    branch lt n, 2 -> base, more    =>    deeper: x = call f(n)
//     base: return n
//     more: ...                                   f: more: ...
//
// Many calls of a recursive function end at its first test. Those calls are now never made, and the others do not
// repeat the test.
#include <map>

#include "ir/analysis/cost.hpp"
#include "passes/edit/calls.hpp"
#include "passes/edit/edit.hpp"
#include "passes/opt/purse.hpp"
#include "passes/pass.hpp"

namespace cminus::ssa {
namespace {

/// The outcome of the function's first branch that leads straight to a return.
std::optional<bool> find_base_case(const Function& function, const Costs& costs, std::int64_t largest) {
    const Block& entry = function[function.entry()];
    const auto* branch = get_if<Branch>(&entry.terminator);
    // What comes before the test will run twice on the long way.
    const auto repeatable = [&](const Instruction& each) {
        return is_pure(function, each) || is<Load>(each.operation);
    };
    if (!branch || !function.slots.empty() || !std::ranges::all_of(entry.instructions, repeatable)) return std::nullopt;
    for (const bool outcome : {true, false}) {
        const Block& arm = function[outcome ? branch->if_true : branch->if_false];
        if (is<Return>(arm.terminator) && std::ranges::none_of(arm.instructions, is_call) &&
            size_of(entry, costs) + size_of(arm, costs) <= largest) {
            return outcome;
        }
    }
    return std::nullopt;
}

/// The function with all but its base case replaced by a call of the function itself.
Function make_front(Function front, FunctionId id, bool base_outcome) {
    const BlockId deeper = front.add_block("deeper");
    const ValueId result = front.result ? front.add_temporary(*front.result) : ValueId{};
    front[deeper].instructions.push_back(
        {result, Call{id, {front.parameters.begin(), front.parameters.end()}}, front.position});
    front[deeper].terminator = Return{result ? std::optional<Operand>(result) : std::nullopt, front.position};
    auto& branch = get<Branch>(front[front.entry()].terminator);
    (base_outcome ? branch.if_false : branch.if_true) = deeper;
    prune_blocks(front);
    return front;
}

}  // namespace

Changed hoist_base_cases(Module& module, Context& context) {
    const CallGraph calls(module);
    constexpr double steps_saved_per_call = 3;  // About half of all calls end in the base case.
    const auto runs = estimate_runs(module, calls);
    Purse purse(module, context);
    std::map<FunctionId, Function> fronts;
    for (const FunctionId id : module.functions.ids()) {
        Function& function = module.functions[id];
        if (!calls.recursive(id) || id == module.entry) continue;
        const std::optional<bool> base_outcome =
            find_base_case(function, context.target.costs, context.parameter("size"));
        if (!base_outcome) {
            context.remarks.missed(function.position, "'", function.name, "' does not start with a small base case");
            continue;
        }
        Function front = make_front(function, id, *base_outcome);
        const std::int64_t words =
            size_of(front, context.target.costs) * static_cast<std::int64_t>(calls.call_count(id));
        const double steps_saved = steps_saved_per_call * runs[id][function.entry()];
        const bool paid = purse.pay(words, steps_saved, function.position, "copies of this function's base case");
        if (!paid) continue;
        context.remarks.done(function.position, "the callers of '", function.name, "' now handle its base case");
        fronts.emplace(id, std::move(front));
        decide_branch(function, function.entry(), !*base_outcome);
        prune_blocks(function);
    }
    for (Function& caller : module.functions) {
        inline_calls(caller, [&](BlockId, const Instruction& call) -> const Function* {
            const auto found = fronts.find(get<Call>(call.operation).callee);
            if (found == fronts.end()) return nullptr;
            // A stack overflow is reported at the call, so the new call takes the old one's place in the source.
            for_each_instruction(found->second, [&](Instruction& each) {
                if (is_call(each)) each.position = call.position;
            });
            return &found->second;
        });
    }
    return changed_if(!fronts.empty());
}

}  // namespace cminus::ssa
