// Removes `&&` and `||`, and so spells out that they stop as soon as the answer is known (short-circuit evaluation).
//
//     a && b && c      =>      !a ? false : !b ? false : c
//     a || b || c      =>       a ? true  :  b ? true  : c
#include <span>

#include "ir/typed/rebuild.hpp"
#include "passes/pass.hpp"

namespace cminus {

typed::WithoutLogic lower_logic(typed::WithoutPower module, Context& /*context*/) {
    using namespace typed;
    return rebuild<WithoutLogic>(std::move(module), [](const Logical& run, Builder<WithoutLogic> build) {
        Choice choice{.otherwise = run.operands.back()};
        for (const ExpressionId operand : std::span(run.operands).first(run.operands.size() - 1)) {
            const ExpressionId settles_it = run.decisive ? operand : build.expression(Not{operand}, boolean_type);
            choice.arms.push_back({settles_it, build.constant(boolean_type, run.decisive ? 1 : 0)});
        }
        return choice;
    });
}

}  // namespace cminus
