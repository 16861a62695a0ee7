// Warns of a function that can run off its end, and so return a zero that nobody wrote.

#include <fmt/format.h>

#include "ir/typed/flow.hpp"
#include "ir/typed/traverse.hpp"
#include "passes/language/rules.hpp"
#include "passes/pass.hpp"
#include "support/text.hpp"

namespace cminus {
namespace {

bool contains_return(const typed::Module& module, typed::StatementId id) {
    bool found = is<typed::Return>(module[id].node);
    for_each_part(module[id],
                  Overloaded{[&](typed::StatementId inner) { found = found || contains_return(module, inner); },
                             [](typed::ExpressionId) {}});
    return found;
}

}  // namespace

void warn_returns(const typed::Module& module, Context& context) {
    const front::Dialect dialect(context.front_end);
    const typed::Flow flow(module);
    for (const FunctionId id : module.functions.ids()) {
        const typed::Function& function = module[id];
        if (function.result == typed::void_type || (id == module.entry && module.result_is_status)) continue;
        const std::size_t said = dialect.diagnostics().all().size();
        if (!contains_return(module, function.body)) dialect.allow(front::Feature::no_return, function.position);
        if (flow.completes(function.body) && dialect.diagnostics().all().size() == said) {
            dialect.diagnostics().warning(
                function.end,
                fmt::format("'{}' can reach its end without a 'return'; it then gives zero", printable(function.name)));
        }
    }
}

}  // namespace cminus
