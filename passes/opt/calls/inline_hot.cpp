// Inlines the calls that run most often (inline expansion, by estimated profit).
//
//     entry: a = call square(x)                entry: a = call square(x)
//     loop:  b = call square(i)          =>    loop:  b = mul i, i
//            branch ... -> loop, done                 branch ... -> loop, done
//
// Calls in loops and in recursions are taken in the order of their runs for each instruction that they add, until the
// budget is spent. One run of the pass inlines one level, which is what bounds recursion.
#include <map>
#include <set>

#include "ir/analysis/cost.hpp"
#include "passes/edit/calls.hpp"
#include "passes/opt/purse.hpp"
#include "passes/pass.hpp"

namespace cminus::ssa {
namespace {

/// A block's calls of one function, which run equally often.
struct CallSite {
    FunctionId caller;
    BlockId block;
    FunctionId callee;
    auto operator<=>(const CallSite&) const = default;
};

struct InlineCandidate {
    Position position;
    int size = 0;
    double runs = 0;
};

std::map<CallSite, InlineCandidate> find_candidates(const Module& module, Context& context) {
    const CallGraph calls(module);
    const auto runs = estimate_runs(module, calls);
    IdVector<FunctionId, int> sizes;
    for (const Function& function : module.functions) sizes.add(size_of(function, context.target.costs));
    const std::int64_t largest = context.parameter("size"), largest_recursive = context.parameter("recursive");

    std::map<CallSite, InlineCandidate> candidates;
    for (const FunctionId caller : module.functions.ids()) {
        const ControlFlow flow(module.functions[caller]);
        const bool caller_repeats = runs[caller][module.functions[caller].entry()] > 1;
        for (const BlockId block : module.functions[caller].order) {
            if (!caller_repeats && !flow.loops.loop_of(block)) continue;
            for (const Instruction& instruction : module.functions[caller][block].instructions) {
                const auto* call = get_if<Call>(&instruction.operation);
                if (!call) continue;
                const Function& callee = module.functions[call->callee];
                if (calls.recursive(call->callee) && !calls.in_one_cycle(caller, call->callee)) {
                    context.remarks.missed(instruction.position, "'", callee.name,
                                           "' does most of its work in calls of itself");
                } else if (sizes[call->callee] > (calls.recursive(call->callee) ? largest_recursive : largest)) {
                    context.remarks.missed(instruction.position, "'", callee.name, "' is too large to inline");
                } else if (!slots_may_move(callee, caller, calls)) {
                    context.remarks.missed(instruction.position, "the arrays of '", callee.name,
                                           "' would swell this frame");
                } else if (context.budget.thrift_of(module.functions[caller].name) >= Thrift::no_inlining) {
                    context.remarks.missed(instruction.position, "the size budget has no room in this frame for '",
                                           callee.name, "'");
                } else {
                    InlineCandidate& candidate = candidates[{caller, block, call->callee}];
                    candidate = {instruction.position, candidate.size + sizes[call->callee],
                                 candidate.runs + runs[caller][block]};
                }
            }
        }
    }
    return candidates;
}

/// Whether the function calls itself, and every such call is chosen.
bool inlines_all_of_itself(const Function& function, FunctionId id, const std::set<CallSite>& chosen) {
    bool calls_itself = false;
    for (const BlockId block : function.order) {
        for (const Instruction& instruction : function[block].instructions) {
            const auto* call = get_if<Call>(&instruction.operation);
            if (!call || call->callee != id) continue;
            if (!chosen.contains({id, block, id})) return false;
            calls_itself = true;
        }
    }
    return calls_itself;
}

}  // namespace

Changed inline_hot(Module& module, Context& context) {
    const std::map<CallSite, InlineCandidate> found = find_candidates(module, context);
    std::vector<std::pair<CallSite, InlineCandidate>> candidates(found.begin(), found.end());
    std::ranges::stable_sort(candidates, std::greater(),
                             [](const auto& each) { return each.second.runs / (each.second.size + 1); });

    constexpr double steps_saved_per_call = 6;  // The jumps there and back, and the moves around them.
    Purse purse(module, context);
    std::set<CallSite> chosen;
    std::map<FunctionId, Function> bodies;  // As they were before any of this.
    for (const auto& [site, candidate] : candidates) {
        const Function& callee = module.functions[site.callee];
        const std::string what = "a copy of '" + callee.name + "'";
        const bool paid = purse.pay(candidate.size, steps_saved_per_call * candidate.runs, candidate.position, what);
        if (!paid) continue;
        context.remarks.done(candidate.position, "inlined '", callee.name, "'");
        chosen.insert(site);
        bodies.try_emplace(site.callee, callee);
    }
    for (const FunctionId caller : module.functions.ids()) {
        Function& function = module.functions[caller];
        if (inlines_all_of_itself(function, caller, chosen)) context.budget.note_inlined_into_itself(function.name);
        inline_calls(function, [&](BlockId block, const Instruction& call) {
            const FunctionId callee = get<Call>(call.operation).callee;
            return chosen.contains({caller, block, callee}) ? &bodies.at(callee) : nullptr;
        });
    }
    return changed_if(!chosen.empty());
}

}  // namespace cminus::ssa
