// Gives each way into a short returning block a copy of its own. The paths then need not agree on where the return
// address is, so one that made no call does not have to save it, nor to move the stack.

#include "ir/mir/edit.hpp"
#include "passes/pass.hpp"

namespace cminus::mir {

Changed split_returns(Function& function, Context& context) {
    const Graph graph(function);
    const std::size_t old_size = function.order.size();
    const auto longest = static_cast<std::size_t>(context.parameter("size"));
    for (const BlockId shared : graph.reverse_postorder()) {
        if (function[shared].terminator.kind != Kind::returns || graph.predecessors(shared).size() < 2) continue;
        if (function[shared].instructions.size() > longest) {
            context.remarks.missed(function[shared].terminator.position,
                                   "too much comes before this return to copy it");
            continue;
        }
        const Position position = function[shared].terminator.position;
        const auto words = (std::ssize(graph.predecessors(shared)) - 1) * std::ssize(function[shared].instructions);
        if (!context.may_copy({routine_worth, words}, position, "copies of this return")) continue;
        context.remarks.done(position, "each path gets its own return");
        for (const BlockId from : graph.predecessors(shared).subspan(1)) {
            const BlockId copy = function.add_block({});
            function[copy] = function[shared];
            retarget(function[from].terminator, shared, copy);
        }
    }
    const Changed changed = changed_if(function.order.size() > old_size);
    place_new_blocks(function, old_size);
    return changed;
}

}  // namespace cminus::mir
