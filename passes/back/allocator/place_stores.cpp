// Decides where spilled values are stored. Every path from an assignment to an eviction must pass a store, and the
// cheapest set of places that does it is a minimum cut through the stays. So a value that is assigned in a loop and
// evicted after it is stored once, after it; one that is evicted in a loop is stored before it; and a return address
// is saved only on the paths that make calls.

#include "ir/analysis/min_cut.hpp"
#include "ir/mir/edit.hpp"
#include "passes/back/allocator/plan.hpp"

namespace cminus::mir {

void place_stores(const Subject& subject, Plan& plan) {
    const Function& function = subject.function;
    IdVector<ValueId, bool> spilled(function.values.size());
    for (const Stay& stay : plan.stays) {
        if (stay.evicted && !function.is_constant(stay.value)) spilled[stay.value] = true;
    }
    for_each_bequest(subject, plan, [&](StayId stay, BlockId, StayId heir) {
        if (!heir) spilled[plan.stays[stay].value] = true;
    });

    // A node on the source's side is a place where the value's home may be out of date.
    const auto begin = [](StayId stay) { return 2 * MinCut::Node{stay.index}; };
    const auto end = [&](StayId stay) { return begin(stay) + 1; };
    MinCut cut(2 * plan.stays.size());
    for (const StayId id : plan.stays.ids()) {
        const Stay& stay = plan.stays[id];
        if (!spilled[stay.value]) continue;
        if (stay.origin == Stay::Origin::defined) cut.from_source(begin(id), MinCut::uncuttable);
        cut.connect(begin(id), end(id), function[stay.block].frequency);
        if (stay.evicted) cut.to_sink(end(id), MinCut::uncuttable);
    }
    for_each_bequest(subject, plan, [&](StayId stay, BlockId next, StayId heir) {
        if (!spilled[plan.stays[stay].value]) return;
        const float cost = cost_on_edge(function, subject.graph, plan.stays[stay].block, next);
        heir ? cut.connect(end(stay), begin(heir), cost) : cut.to_sink(end(stay), cost);
    });
    cut.solve();

    for (const StayId id : plan.stays.ids()) {
        plan.stays[id].stored = cut.on_source_side(begin(id)) && !cut.on_source_side(end(id));
    }
    for_each_bequest(subject, plan, [&](StayId stay, BlockId next, StayId heir) {
        if (cut.on_source_side(end(stay)) && !(heir && cut.on_source_side(begin(heir))))
            plan.stored_on_edge.emplace_back(stay, next);
    });
}

}  // namespace cminus::mir
