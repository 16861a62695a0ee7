#include "ir/analysis/def_use.hpp"

namespace cminus {

SetProblem liveness(const Graph& graph, const DefUses& code) {
    SetProblem problem(graph, Direction::backward, Paths::some, code.value_count);
    for (const BlockId block : graph.reverse_postorder()) {
        for (const DefUse& instruction : std::views::reverse(code.blocks[block])) {
            if (instruction.defined) problem.blocks[block].remove(instruction.defined.index);
            for (const ValueId used : instruction.used) problem.blocks[block].generate(used.index);
        }
        if (code.used_on_exit[block].empty()) continue;
        Bits& wanted_by_phis = problem.boundary[block].emplace(code.value_count);
        for (const ValueId used : code.used_on_exit[block]) wanted_by_phis.set(used.index);
    }
    return problem;
}

LiveSets live_sets(const Graph& graph, const DefUses& code) {
    Occurrences occurrences(code.value_count);
    for (const BlockId block : graph.reverse_postorder()) {
        for (const DefUse& instruction : code.blocks[block]) {
            for (const ValueId used : instruction.used) occurrences.use(used, block);
            if (instruction.defined) occurrences.define(instruction.defined, block);
        }
    }
    return {graph, std::move(occurrences)};
}

std::vector<Definition> list_definitions(const DefUses& code, std::span<const BlockId> blocks) {
    std::vector<Definition> definitions;
    definitions.reserve(code.value_count);
    for (const ValueId parameter : code.parameters) definitions.push_back({parameter});
    for (const BlockId block : blocks) {
        for (std::size_t index = 0; index < code.blocks[block].size(); ++index) {
            if (const ValueId value = code.blocks[block][index].defined) definitions.push_back({value, block, index});
        }
    }
    return definitions;
}

SetProblem reaching_definitions(const Graph& graph, const DefUses& code, const std::vector<Definition>& definitions) {
    IdVector<ValueId, std::vector<std::size_t>> definitions_of(code.value_count);
    for (std::size_t number = 0; number < definitions.size(); ++number)
        definitions_of[definitions[number].value].push_back(number);

    SetProblem problem(graph, Direction::forward, Paths::some, definitions.size());
    Bits& at_entry = problem.boundary[graph.entry()].emplace(definitions.size());
    // From the last to the first, so that one that its own block overwrites has been killed when its turn comes.
    for (const std::size_t number : std::views::iota(std::size_t{0}, definitions.size()) | std::views::reverse) {
        const Definition& definition = definitions[number];
        if (!definition.block) at_entry.set(number);
        if (!definition.block || !graph.reachable(definition.block)) continue;
        GenKill& sets = problem.blocks[definition.block];
        if (sets.kill[number]) continue;
        for (const std::size_t rival : definitions_of[definition.value]) sets.remove(rival);
        sets.generate(number);
    }
    for (GenKill& block : problem.blocks) block.kill -= block.gen;
    return problem;
}

}  // namespace cminus
