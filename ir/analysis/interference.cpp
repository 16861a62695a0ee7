#include "ir/analysis/interference.hpp"

namespace cminus {

InterferenceGraph::InterferenceGraph(const Graph& graph, const DefUses& code)
    : nodes(code.parameters.begin(), code.parameters.end()), neighbours(code.value_count) {
    for (const ValueId one : code.parameters) {
        for (const ValueId other : code.parameters) add_edge(one, other);
    }
    const auto add_edges = [&](const DefUse& instruction, const std::set<ValueId>& live_after) {
        if (!instruction.defined) return;
        nodes.insert(instruction.defined);
        const ValueId source = instruction.is_copy ? instruction.used.front() : ValueId{};
        if (source) copies.emplace_back(instruction.defined, source);
        for (const ValueId live : live_after) {
            if (live != source) add_edge(instruction.defined, live);
        }
    };
    for_each_with_live_values(graph, code, live_sets(graph, code), add_edges);
}

void InterferenceGraph::add_edge(ValueId one, ValueId other) {
    if (one == other) return;
    neighbours[one].insert(other);
    neighbours[other].insert(one);
}

std::size_t count_interferences(const Graph& graph, const DefUses& code, std::size_t most) {
    const LiveSets sets = live_sets(graph, code);
    std::size_t count = code.parameters.size() * code.parameters.size();
    for (const BlockId block : graph.reverse_postorder()) {
        count += sets.live_in(block).size();
        if (count > most) return count;
    }
    for_each_with_live_values(graph, code, sets, [&](const DefUse& instruction, const std::set<ValueId>& live) {
        if (instruction.defined) count += live.size();
    });
    return count;
}

}  // namespace cminus
