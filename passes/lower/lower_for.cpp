// Removes `for`.
//
//     for (start; condition; step) body      =>      { start; while (condition) { body; step } }
//
// By now a `continue` only leaves the body, so it cannot skip the step.
#include "ir/typed/rebuild.hpp"
#include "passes/pass.hpp"

namespace cminus {

typed::WithoutFor lower_for(typed::WithoutJumps module, Context& /*context*/) {
    using namespace typed;
    return rebuild<WithoutFor>(std::move(module), [](const For& loop, Builder<WithoutFor> build) {
        const StatementId repeat = build.statement(While{loop.condition, build.block({loop.body, loop.step})});
        return Block{{loop.start, repeat}};
    });
}

}  // namespace cminus
