#include "passes/edit/edit.hpp"

#include "ir/analysis/graph.hpp"

namespace cminus::ssa {

void remove_inputs(Function& function, BlockId block, BlockId from) {
    for (Phi& phi : function[block].phis) phi.inputs.remove(from);
}

void copy_inputs(Function& function, BlockId block, BlockId like, BlockId from) {
    for (Phi& phi : function[block].phis) phi.inputs.add({from, phi.from(like)});
}

void inherit_edges(Function& function, BlockId heir, BlockId former) {
    for_each_successor(function[heir].terminator, [&](BlockId successor) {
        for (Phi& phi : function[successor].phis) phi.inputs.rename(former, heir);
    });
}

void retarget(Terminator& terminator, BlockId from, BlockId to) {
    for_each_successor(terminator, [&](BlockId& target) {
        if (target == from) target = to;
    });
}

void decide_branch(Function& function, BlockId block, bool outcome) {
    const Branch branch = get<Branch>(function[block].terminator);
    remove_inputs(function, outcome ? branch.if_false : branch.if_true, block);
    function[block].terminator = Jump{outcome ? branch.if_true : branch.if_false, branch.position};
}

BlockId funnel(Function& function, std::span<const BlockId> sources, BlockId target, std::string name) {
    const BlockId middle = function.add_block(std::move(name));
    function[middle].terminator = Jump{target, position_of(function[sources.front()].terminator)};
    for (const BlockId source : sources) retarget(function[source].terminator, target, middle);

    for (Phi& phi : function[target].phis) {
        Operand value = phi.from(sources.front());
        if (sources.size() > 1) {
            Phi merged{function.values.add(function.values[phi.result]), {}, phi.position};
            for (const BlockId source : sources) merged.inputs.add({source, phi.from(source)});
            value = merged.result;
            function[middle].phis.push_back(std::move(merged));
        }
        for (const BlockId source : sources) phi.inputs.remove(source);
        phi.inputs.add({middle, value});
    }
    return middle;
}

void prune_blocks(Function& function) {
    const Graph graph(function);
    if (graph.reverse_postorder().size() < function.order.size()) {
        for (const BlockId block : function.order) {
            if (!graph.reachable(block)) function[block] = {{std::move(function[block].name)}};
            for (Phi& phi : function[block].phis) {
                phi.inputs.remove_if([&](const Phi::Input& input) { return !graph.reachable(input.from); });
            }
        }
    }
    function.order = graph.reverse_postorder();
}

}  // namespace cminus::ssa
