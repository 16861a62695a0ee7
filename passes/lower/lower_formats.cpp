// Removes what is left of `putf`, whose format `typecheck` has cut into pieces. It is a call, so its arguments are
// all evaluated before it writes anything.
//
//     putf("%d and %d", f(), 2);      =>      t = f(); print t, " and ", 2;
#include "ir/typed/rebuild.hpp"
#include "passes/edit/temporaries.hpp"
#include "passes/pass.hpp"

namespace cminus {

typed::WithoutFormats lower_formats(typed::WithoutFor source, Context& /*context*/) {
    using namespace typed;
    const std::size_t old_variables = source.variables.size();
    auto module =
        rebuild<WithoutFormats>(std::move(source), [](const PrintAtOnce& call, Builder<WithoutFormats> build) {
            Block steps;
            Print print{call.items};
            for (ExpressionId& item : print.items) {
                if (is<Constant>(build.module[item].node)) continue;
                const Kept kept = keep(build, item);
                steps.statements.push_back(build.statement(Evaluate{kept.first}));
                item = kept.again;
            }
            steps.statements.push_back(build.statement(std::move(print)));
            return steps;
        });
    list_temporaries(module, old_variables);
    return module;
}

}  // namespace cminus
