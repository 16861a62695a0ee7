// The interference graph, after Chaitin. Two values interfere if one is defined while the other is live, and so cannot
// share a register. A copy's result does not interfere with its source on that account, since they are equal.
#pragma once

#include <set>
#include <utility>
#include <vector>

#include "ir/analysis/def_use.hpp"

namespace cminus {

struct InterferenceGraph {
    InterferenceGraph(const Graph& graph, const DefUses& code);

    void add_edge(ValueId one, ValueId other);

    std::set<ValueId> nodes;  ///< The values that the code mentions.
    IdVector<ValueId, std::set<ValueId>> neighbours;
    std::vector<std::pair<ValueId, ValueId>> copies;  ///< The result and the source of each.
};

/// About how many edges building the graph tries to add. This can grow with the square of a function's size, so the
/// count stops once it is past `most`.
std::size_t count_interferences(const Graph& graph, const DefUses& code, std::size_t most);

}  // namespace cminus
