#include "ir/typed/flow.hpp"

#include <algorithm>

#include "ir/typed/constant.hpp"
#include "ir/typed/traverse.hpp"

namespace cminus::typed {

Flow::Flow(const Module& module) : completes_(module.statements.size(), true) {
    for (const Function& function : module.functions) analyse(module, function.body);
}

void Flow::analyse(const Module& module, StatementId id) {
    for_each_part(module[id], Overloaded{[&](StatementId inner) { analyse(module, inner); }, [](ExpressionId) {}});
    completes_[id] = match(
        module[id].node, [](const OneOf<Return, Exit> auto&) { return false; },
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
        [&](const OneOf<While, For> auto& loop) { return constant_value(module, loop.condition) != 1; },
        [](const OneOf<Declare, Evaluate, Print, Write> auto&) { return true; });
}

}  // namespace cminus::typed
