// Removes `for`.
//
//     for (start; condition; step) body      =>      { start; while (condition) { body; step } }
//
// No language has `continue`, so nothing can skip the step.
#include "ir/typed/rebuild.hpp"
#include "passes/pass.hpp"

namespace cminus {

typed::WithoutFor lower_for(typed::Module module, Context& /*context*/) {
    using namespace typed;
    return rebuild<WithoutFor>(std::move(module), [](const For& loop, Builder<WithoutFor> build) {
        const StatementId repeat = build.statement(While{loop.condition, build.block({loop.body, loop.step})});
        return Block{{loop.start, repeat}};
    });
}

}  // namespace cminus
