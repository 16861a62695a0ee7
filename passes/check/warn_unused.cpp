// Warns of a variable that is never read. Parameters are spared, since callers may need them there, and so are the
// globals of a file without `main`, which is only part of a program. Where variables need no declaration, one that is
// never set is probably a misspelling, and draws a warning too.

#include <fmt/format.h>

#include "ir/typed/traverse.hpp"
#include "passes/language/rules.hpp"
#include "passes/pass.hpp"
#include "support/text.hpp"

namespace cminus {

void warn_unused(const typed::Module& module, Context& context) {
    struct Counts {
        std::size_t mentions = 0, assignments = 0;
    };
    IdVector<typed::VariableId, Counts> counts(module.variables.size());
    for (const typed::Expression& expression : module.expressions) {
        if (const auto* use = get_if<typed::Use>(&expression.node)) ++counts[use->variable].mentions;
        const typed::ExpressionId place = assigned_place(expression);
        if (place && module.variable_of(place)) ++counts[module.variable_of(place)].assignments;
    }
    const front::Dialect dialect(context.front_end);
    const bool is_undeclared = !dialect.has(front::Feature::declarations);
    for (const typed::VariableId id : module.variables.ids()) {
        const typed::Variable& variable = module[id];
        const bool matters =
            variable.storage == typed::Storage::local || (variable.storage == typed::Storage::global && module.entry);
        if (is_undeclared && counts[id].assignments == 0) {
            dialect.diagnostics().warning(
                variable.position, fmt::format("'{}' is never set, so it is always zero", printable(variable.name)));
        }
        if (!matters || variable.constant || counts[id].mentions > counts[id].assignments) continue;
        const std::string_view fate = counts[id].mentions == 0 ? "unused" : "set but never read";
        dialect.diagnostics().warning(variable.position,
                                      fmt::format("the variable '{}' is {}", printable(variable.name), fate));
    }
}

}  // namespace cminus
