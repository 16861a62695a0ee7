#include "ir/typed/flow.hpp"

#include <algorithm>

#include "ir/typed/constant.hpp"
#include "ir/typed/traverse.hpp"

namespace cminus::typed {

Flow::Flow(const Module& module) : completes_(module.statements.size(), true) {
    for (const Function& function : module.functions) analyse(module, function.body);
}

Flow::Jumps Flow::analyse(const Module& module, StatementId id) {
    Jumps jumps{is<Break>(module[id].node), is<Continue>(module[id].node)};
    const auto analyse_inner = [&](StatementId inner) {
        const Jumps more = analyse(module, inner);
        jumps = {jumps.breaks || more.breaks, jumps.continues || more.continues};
    };
    for_each_part(module[id], Overloaded{analyse_inner, [](ExpressionId) {}});
    completes_[id] = match(
        module[id].node, [](const OneOf<Break, Continue, Return, Exit> auto&) { return false; },
        [&](const Block& block) {
            return std::ranges::all_of(block.statements, [&](StatementId inner) { return completes(inner); });
        },
        [&](const If& choice) {
            for (const If::Arm& arm : choice.arms) {
                if (completes(arm.body)) return true;
                if (constant_value(module, arm.condition) == 1) return false;
            }
            return !choice.otherwise || completes(choice.otherwise);
        },
        [&](const OneOf<While, For> auto& loop) { return jumps.breaks || constant_value(module, loop.condition) != 1; },
        [&](const Repeat& loop) {
            const bool reaches_test = completes(loop.body) || jumps.continues;
            return jumps.breaks || (reaches_test && constant_value(module, loop.condition) != 0);
        },
        [](const OneOf<Declare, Evaluate, Print, PrintAtOnce, Write> auto&) { return true; });
    return is_loop(module[id]) ? Jumps{} : jumps;
}

}  // namespace cminus::typed
