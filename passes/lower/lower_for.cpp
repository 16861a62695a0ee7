// Turns `for (start; condition; step) body` into `start; while (condition) { body step }`. No language has `continue`,
// so nothing can skip the step.

#include "ir/typed/build.hpp"
#include "passes/pass.hpp"

namespace cminus {

Changed lower_for(typed::Module& module, Context&) {
    Changed changed = Changed::no;
    for (const typed::StatementId id : module.statements.ids()) {
        if (!is<typed::For>(module[id].node)) continue;
        const auto loop = get<typed::For>(module[id].node);
        typed::Builder build{module, module[id].position};
        const typed::StatementId repeat =
            build.statement(typed::While{loop.condition, build.block({loop.body, loop.step})});
        module.statements[id].node = typed::Block{{loop.start, repeat}};
        changed = Changed::yes;
    }
    return changed;
}

}  // namespace cminus
