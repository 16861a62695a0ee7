// Inlines the calls where that does not make the program larger (inline expansion).
//
//     y = call twice(x)         =>    t = add x, x
//                                     y = t
//     twice(a): t = add a, a
//               return t
//
// That is so for a function that is called only once, or whose body is no longer than a call. Callees go first, so a
// body is copied with its own calls already inlined. The originals are left to `remove-unused-functions`.
#include "ir/analysis/cost.hpp"
#include "passes/edit/calls.hpp"
#include "passes/pass.hpp"

namespace cminus::ssa {

Changed inline_cheap(Module& module, Context& context) {
    // A long chain of single calls would otherwise be copied over and over.
    constexpr int largest_moved = 1000, deepest_moved = 8;
    const CallGraph calls(module);
    const std::int64_t tiny = context.parameter("size");
    IdVector<FunctionId, int> sizes(module.functions.size()), depths(module.functions.size());
    Changed changed = Changed::no;
    for (const FunctionId caller : calls.bottom_up()) {
        const auto choose = [&](BlockId, const Instruction& call) -> const Function* {
            const FunctionId id = get<Call>(call.operation).callee;
            const Function& callee = module.functions[id];
            if (calls.recursive(id) || !slots_may_move(callee, caller, calls)) return nullptr;
            const bool only_call =
                calls.call_count(id) == 1 && sizes[id] <= largest_moved && depths[id] < deepest_moved;
            if (!only_call && sizes[id] > tiny + std::ssize(callee.parameters)) return nullptr;
            if (context.budget.thrift_of(module.functions[caller].name) >= Thrift::no_inlining) {
                context.remarks.missed(call.position, "the size budget has no room in this frame for '", callee.name,
                                       "'");
                return nullptr;
            }
            context.remarks.done(call.position, "inlined '", callee.name,
                                 only_call ? "', which nothing else calls" : "', which is tiny");
            depths[caller] = std::max(depths[caller], depths[id] + 1);
            return &callee;
        };
        changed |= changed_if(inline_calls(module.functions[caller], choose));
        sizes[caller] = size_of(module.functions[caller], context.target.costs);
    }
    return changed;
}

}  // namespace cminus::ssa
