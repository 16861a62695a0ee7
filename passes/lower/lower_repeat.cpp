// Removes `repeat`.
//
//     repeat body until condition      =>      while (true) { body; if (condition) break; }
//
// The one language that has it lacks `continue`, so nothing can skip the test.
#include "ir/typed/rebuild.hpp"
#include "passes/pass.hpp"

namespace cminus {

typed::WithoutRepeat lower_repeat(typed::Module module, Context& /*context*/) {
    using namespace typed;
    return rebuild<WithoutRepeat>(std::move(module), [](const Repeat& loop, Builder<WithoutRepeat> build) {
        Builder at_until{build.module, build.module[loop.condition].position};
        const StatementId test = at_until.statement(If{{{loop.condition, at_until.statement(Break{})}}});
        return While{build.constant(boolean_type, 1), build.block({loop.body, test})};
    });
}

}  // namespace cminus
