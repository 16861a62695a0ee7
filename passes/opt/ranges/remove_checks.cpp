// Removes the subscript checks that value ranges show can never fail (bounds-check elimination).
//
//     head: i = phi entry: 0, body: i.1            head: i = phi entry: 0, body: i.1
//           branch lt i, 10 -> body, done    =>          branch lt i, 10 -> body, done
//     body: check_lower i                          body: store a[i], 1
//           check_upper i, 10
//           store a[i], 1
//
// The others are left to `version-loops`.
#include "ir/analysis/ranges.hpp"
#include "passes/edit/edit.hpp"
#include "passes/pass.hpp"

namespace cminus::ssa {
namespace {

bool always_passes(const RangeWalk& range, const Operation& check) {
    if (const auto* lower = get_if<CheckLower>(&check)) return range[lower->index].low >= 0;
    const auto& upper = get<CheckUpper>(check);
    return decide(Relation::ge, range[upper.index], range[upper.length]) == false;
}

bool has_checks(const Module& module) {
    bool found = false;
    for (const Function& function : module.functions)
        for_each_instruction(function, [&](const Instruction& instruction) { found |= is_check(instruction); });
    return found;
}

}  // namespace

Changed remove_checks(Module& module, Context& context) {
    if (!has_checks(module)) return Changed::no;
    Ranges ranges(module);
    Changed changed = Changed::no;
    for (const FunctionId id : module.functions.ids()) {
        Function& function = module.functions[id];
        Doomed needless;
        ranges[id].visit({.instruction = [&](BlockId block, std::size_t index) {
            Instruction& check = function[block].instructions[index];
            if (!is_check(check)) return;
            const std::string_view fault = is<CheckLower>(check.operation) ? "negative" : "too large";
            if (always_passes(ranges[id], check.operation)) {
                context.remarks.done(check.position, "this subscript is never ", fault);
                needless.insert(&check);
            } else {
                context.remarks.missed(check.position, "this subscript might be ", fault);
            }
        }});
        erase_doomed(function, function.order, needless);
        changed |= changed_if(!needless.empty());
    }
    return changed;
}

}  // namespace cminus::ssa
