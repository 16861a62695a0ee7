// Removes `break` and `continue`. Both become a jump to the end of a statement around them: the loop, or its body.
//
//     while (a) { if (b) break; if (c) continue; s }      =>      L: while (a) B: { if (b) leave L; if (c) leave B; s }
//
// What they mean then no longer depends on the loops in between, which later passes are free to rearrange.
#include <utility>
#include <vector>

#include "ir/typed/rebuild.hpp"
#include "ir/typed/traverse.hpp"
#include "passes/pass.hpp"

namespace cminus {
namespace typed {
namespace {

struct Jump {
    StatementId statement, loop;
    bool continues;
};

void find_jumps(const WithoutRepeat& module, StatementId id, StatementId loop, std::vector<Jump>& found) {
    const WithoutRepeat::Statement& statement = module[id];
    if (is<Break>(statement.node) || is<Continue>(statement.node))
        found.push_back({id, loop, is<Continue>(statement.node)});
    if (is_loop(statement)) loop = id;
    for_each_part(statement,
                  Overloaded{[&](StatementId inner) { find_jumps(module, inner, loop, found); }, [](ExpressionId) {}});
}

StatementId& body_of(WithoutJumps::Statement& loop) {
    return is<While>(loop.node) ? get<While>(loop.node).body : get<For>(loop.node).body;
}

/// Only a block or a loop can be left, so a body that is no block is put in one.
StatementId body_as_block(WithoutJumps& module, StatementId loop) {
    StatementId body = body_of(module.statements[loop]);
    if (!is<Block>(module[body].node)) body = Builder{module, module[body].position}.block({body});
    body_of(module.statements[loop]) = body;
    return body;
}

}  // namespace
}  // namespace typed

typed::WithoutJumps lower_jumps(typed::WithoutRepeat source, Context& /*context*/) {
    using namespace typed;
    std::vector<Jump> jumps;
    for (const Function& function : source.functions) find_jumps(source, function.body, {}, jumps);

    auto module = rebuild<WithoutJumps>(
        std::move(source), [](const OneOf<Break, Continue> auto&, Builder<WithoutJumps>) { return Leave{}; });
    for (const Jump& jump : jumps) {
        const StatementId left = jump.continues ? body_as_block(module, jump.loop) : jump.loop;
        module.statements[jump.statement].node = Leave{left};
    }
    return module;
}

}  // namespace cminus
