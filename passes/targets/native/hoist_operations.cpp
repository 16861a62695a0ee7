// Moves out of each innermost loop the operations whose operands it does not change (loop-invariant code motion).
//
//     entry: jump body                     entry: slli t, n, 2
//     body:  slli t, n, 2          =>             jump body
//            add p, p, t                   body:  add p, p, t
//
// The optimiser has done this already. What is left comes of instruction selection, such as the scaling of a stride.
#include <set>

#include "ir/analysis/loops.hpp"
#include "passes/edit/machine.hpp"
#include "passes/pass.hpp"
#include "passes/targets/native/pure_operations.hpp"

namespace cminus::native {

using namespace mir;

namespace {

/// Gives the operations, in their order.
std::vector<VirtualInstruction> take_invariants(LaidOut::Function& function, std::span<const BlockId> blocks,
                                                const PureOperations& pure, Remarks& remarks) {
    std::set<ValueId> changing;
    for (const BlockId block : blocks) {
        for (const VirtualInstruction& one : function[block].instructions) {
            if (is_call(one)) {
                remarks.missed(one.position, "a register is dear across this call, so nothing leaves its loop");
                return {};
            }
            if (const Register* result = result_of(one)) changing.insert(result->value);
        }
    }
    std::vector<VirtualInstruction> taken;
    for (const BlockId block : blocks) {
        for (VirtualInstruction& one : std::exchange(function[block].instructions, {})) {
            const Operation* operation = pure.in(one);
            const bool is_invariant =
                operation && !changing.contains(operation->s.value) && !changing.contains(operation->t.value);
            if (is_invariant) changing.erase(operation->r.value);
            (is_invariant ? taken : function[block].instructions).push_back(std::move(one));
        }
    }
    return taken;
}

/// The one block outside the loop that leads into it, if there is just one.
BlockId way_in(const Graph& graph, const Loops& loops, LoopId loop) {
    BlockId found;
    for (const BlockId from : graph.predecessors(loops[loop].header)) {
        if (loops.contains(loop, from)) continue;
        if (found) return {};
        found = from;
    }
    return found;
}

}  // namespace

Changed hoist_operations(LaidOut::Function& function, Context& context) {
    const Graph graph(function);
    const Loops loops(graph, Dominators(graph));
    const PureOperations pure(function);
    const std::size_t old_size = function.order.size();
    Changed changed = Changed::no;
    for (const LoopId loop : loops.ids()) {
        const BlockId before = loops[loop].innermost() ? way_in(graph, loops, loop) : BlockId{};
        if (!before) continue;
        std::vector<VirtualInstruction> invariants =
            take_invariants(function, loops.blocks(loop), pure, context.remarks);
        for (const VirtualInstruction& one : invariants)
            context.remarks.done(one.position, "this is now computed before its loop");
        changed |= changed_if(!invariants.empty());
        insert_on_edge(function, graph, before, loops[loop].header, std::move(invariants));
    }
    place_new_blocks(function, old_size);
    return changed;
}

}  // namespace cminus::native
