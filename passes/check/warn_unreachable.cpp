// Warns of the first statement of a block that follows a jump, a `return`, an `exit` or an endless loop, and of code
// that a constant condition shuts out.

#include <algorithm>

#include "ir/typed/constant.hpp"
#include "ir/typed/flow.hpp"
#include "ir/typed/traverse.hpp"
#include "passes/language/front_end.hpp"
#include "passes/pass.hpp"

namespace cminus {
namespace {

struct UnreachableCode {
    const typed::Module& module;
    Diagnostics& diagnostics;
    typed::Flow flow{module};

    void search(typed::StatementId id) {
        match(
            module[id].node,
            [&](const typed::Block& block) {
                bool reachable = true;
                for (const typed::StatementId inner : block.statements) {
                    if (!reachable) {
                        const bool reported = report(inner);
                        if (reported) return;
                    }
                    search(inner);
                    reachable = reachable && flow.completes(inner);
                }
            },
            [&](const typed::If& choice) {
                for (const typed::If::Arm& arm : choice.arms) {
                    const std::optional<Word> known = constant_value(module, arm.condition);
                    search_unless(known == 0, arm.body);
                    if (known != 1) continue;
                    if (&arm != &choice.arms.back()) report(std::next(&arm)->body);
                    if (choice.otherwise) report(choice.otherwise);
                    return;
                }
                if (choice.otherwise) search(choice.otherwise);
            },
            [&](const OneOf<typed::While, typed::For> auto& loop) {
                search_unless(constant_value(module, loop.condition) == 0, loop.body);
            },
            [&](const typed::Repeat& loop) { search(loop.body); }, [](const auto&) {});
    }

    void search_unless(bool is_shut_out, typed::StatementId id) {
        if (is_shut_out) {
            report(id);
        } else {
            search(id);
        }
    }

    /// False if the statement holds no code.
    bool report(typed::StatementId id) {
        if (const auto* block = get_if<typed::Block>(&module[id].node)) {
            return std::ranges::any_of(block->statements, [&](typed::StatementId inner) { return report(inner); });
        }
        if (is<typed::Declare>(module[id].node)) return false;
        diagnostics.warning(module[id].position, "this code is unreachable");
        return true;
    }
};

}  // namespace

void warn_unreachable(const typed::Module& module, Context& context) {
    UnreachableCode code{module, context.front_end.diagnostics};
    for (const typed::Function& function : module.functions) code.search(function.body);
}

}  // namespace cminus
