// Graph colouring after Chaitin, with Briggs's conservative coalescing and optimistic colouring.
//
//     coalesce   Merge the two ends of a copy, if the merged node will surely get a colour.
//     simplify   Take out a node that has fewer neighbours than colours: one will be left for it whatever they get.
//     spill      If there is no such node, take out the one that is cheapest to spill for each neighbour that it has.
//     select     Put the nodes back, the last first, and give each a colour that its neighbours lack. Only a node that
//                finds none is really spilled.
#pragma once

#include "passes/codegen/textbook/live_ranges.hpp"

namespace cminus::mir {

Allocation colour_graph(const AllocationProblem& problem);

}  // namespace cminus::mir
