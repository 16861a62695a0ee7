// Gives each way into a short returning block a copy of its own (tail duplication).
//
//     a:    jump done                  a:      jump done
//     b:    jump done          =>      done:   return to link
//     done: return to link             b:      jump done.1
//                                      done.1: return to link
//
// The paths then need not agree on where the return address is. So one that made no call does not have to save it, nor
// to move the stack.
#include "passes/edit/machine.hpp"
#include "passes/pass.hpp"

namespace cminus::mir {

Changed split_returns(LaidOut::Function& function, Context& context) {
    const Graph graph(function);
    const std::size_t old_size = function.order.size();
    for (const BlockId shared : graph.reverse_postorder()) {
        const std::span<const BlockId> ways_in = graph.predecessors(shared);
        if (!as<Return>(function[shared].terminator) || ways_in.size() < 2) continue;
        const Position position = function[shared].terminator.position;
        const std::int64_t length = std::ssize(function[shared].instructions);
        if (length > context.parameter("size")) {
            context.remarks.missed(position, "too much comes before this return to copy it");
            continue;
        }
        const bool granted =
            context.may_copy({routine_worth, (std::ssize(ways_in) - 1) * length}, position, "copies of this return");
        if (!granted) continue;

        context.remarks.done(position, "each path gets its own return");
        for (const BlockId from : ways_in.subspan(1)) {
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
