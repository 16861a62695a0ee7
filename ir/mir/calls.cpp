#include "ir/mir/calls.hpp"

#include <algorithm>
#include <ranges>

#include "ir/analysis/graph.hpp"

namespace cminus::mir {
namespace {

/// Kosaraju's algorithm, on a graph with a node for each function and a root that leads to them all.
std::vector<std::vector<FunctionId>> strong_components(const IdVector<FunctionId, std::vector<FunctionId>>& callees) {
    const BlockId root(callees.size());
    std::vector<Graph::Edge> edges;
    for (const FunctionId caller : callees.ids()) {
        edges.emplace_back(root, BlockId(caller.index));
        for (const FunctionId callee : callees[caller])
            edges.emplace_back(BlockId(caller.index), BlockId(callee.index));
    }
    const Graph graph(callees.size() + 1, root, std::move(edges));

    std::vector<std::vector<FunctionId>> groups;
    IdVector<BlockId, char> grouped(graph.block_count());
    grouped[root] = true;
    for (const BlockId leader : graph.reverse_postorder()) {
        if (std::exchange(grouped[leader], true)) continue;
        std::vector<FunctionId>& group = groups.emplace_back(1, FunctionId(leader.index));
        for (std::size_t i = 0; i < group.size(); ++i) {
            for (const BlockId caller : graph.predecessors(BlockId(group[i].index))) {
                if (!std::exchange(grouped[caller], true)) group.emplace_back(caller.index);
            }
        }
    }
    return groups;
}

}  // namespace

Calls::Calls(const Module& module)
    : callees_(module.functions.size()), recursive_(callees_.size()), reaches_recursion_(callees_.size()) {
    for (const FunctionId caller : module.functions.ids()) {
        const Function& function = module.functions[caller];
        for (const BlockId block : function.order) {
            for_each_instruction(function[block], [&](const Instruction& instruction) {
                if (instruction.is_call()) callees_[caller].push_back(instruction.callee());
            });
        }
    }
    groups_ = strong_components(callees_);
    for (const std::vector<FunctionId>& group : std::views::reverse(groups_)) {
        for (const FunctionId function : group) {
            recursive_[function] = group.size() > 1 || std::ranges::count(callees_[function], function) > 0;
            reaches_recursion_[function] =
                recursive_[function] ||
                std::ranges::any_of(callees_[function], [&](FunctionId callee) { return reaches_recursion(callee); });
        }
    }
}

void use_standard_convention(Function& function, Layout layout) {
    int number = 0;
    for (Register& parameter : function.parameters) parameter.number = number++;
    if (function.link) function.link.number = layout == Layout::book ? 0 : static_cast<int>(max_register_arguments);
    function.clobbers = all_registers;
}

}  // namespace cminus::mir
