#include "ir/ssa/edit.hpp"

#include "ir/analysis/graph.hpp"

namespace cminus::ssa {

void remove_inputs(Function& function, BlockId block, BlockId from) {
    for (Phi& phi : function[block].phis) phi.inputs.erase(std::ranges::find(phi.inputs, from, &Phi::Input::from));
}

void copy_inputs(Function& function, BlockId block, BlockId like, BlockId from) {
    for (Phi& phi : function[block].phis) phi.inputs.push_back({from, phi.from(like)});
}

void inherit_edges(Function& function, BlockId heir, BlockId former) {
    for_each_successor(function[heir].terminator, [&](BlockId successor) {
        for (Phi& phi : function[successor].phis) std::ranges::find(phi.inputs, former, &Phi::Input::from)->from = heir;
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

    const auto is_source = [&](const Phi::Input& input) {
        return std::ranges::find(sources, input.from) != sources.end();
    };
    for (Phi& phi : function[target].phis) {
        Operand value = phi.from(sources.front());
        if (sources.size() > 1) {
            Phi merged{function.values.add(function.values[phi.result]), {}, phi.position};
            std::ranges::copy_if(phi.inputs, std::back_inserter(merged.inputs), is_source);
            value = merged.result;
            function[middle].phis.push_back(std::move(merged));
        }
        std::erase_if(phi.inputs, is_source);
        phi.inputs.push_back({middle, value});
    }
    return middle;
}

void prune_blocks(Function& function) {
    const Graph graph(function);
    if (graph.reverse_postorder().size() < function.order.size()) {
        for (const BlockId block : function.order) {
            if (!graph.reachable(block)) function[block] = {{std::move(function[block].name)}};
            for (Phi& phi : function[block].phis) {
                std::erase_if(phi.inputs, [&](const Phi::Input& input) { return !graph.reachable(input.from); });
            }
        }
    }
    function.order = graph.reverse_postorder();
}

}  // namespace cminus::ssa
