// Decides where spilled values are stored. Every path from an assignment to an eviction must pass a store, and the
// cheapest set of places that does it is a minimum cut through the intervals. So a value that is assigned in a loop and
// evicted after it is stored once, after it; one that is evicted in a loop is stored before it; and a return address
// is saved only on the paths that make calls.

#include "ir/analysis/min_cut.hpp"
#include "passes/codegen/allocator/plan.hpp"
#include "passes/edit/machine.hpp"

namespace cminus::mir::allocator {

void place_stores(const Analyses& analyses, Plan& plan) {
    const Function& function = analyses.function;
    IdVector<ValueId, bool> spilled(function.values.size());
    for (const Interval& interval : plan.intervals) {
        if (interval.evicted && !function.is_constant(interval.value)) spilled[interval.value] = true;
    }
    for_each_crossing(analyses, plan, [&](IntervalId interval, BlockId, IntervalId continuation) {
        if (!continuation) spilled[plan.intervals[interval].value] = true;
    });

    // A node on the source's side is a place where the value's home may be out of date.
    const auto begin = [](IntervalId interval) { return 2 * MinCut::Node{interval.index}; };
    const auto end = [&](IntervalId interval) { return begin(interval) + 1; };
    MinCut cut(2 * plan.intervals.size());
    for (const IntervalId id : plan.intervals.ids()) {
        const Interval& interval = plan.intervals[id];
        if (!spilled[interval.value]) continue;
        if (interval.origin == Interval::Origin::defined) cut.from_source(begin(id), MinCut::uncuttable);
        cut.connect(begin(id), end(id), function[interval.block].frequency);
        if (interval.evicted) cut.to_sink(end(id), MinCut::uncuttable);
    }
    for_each_crossing(analyses, plan, [&](IntervalId interval, BlockId next, IntervalId continuation) {
        if (!spilled[plan.intervals[interval].value]) return;
        const float cost = cost_on_edge(function, analyses.graph, plan.intervals[interval].block, next);
        if (continuation) {
            cut.connect(end(interval), begin(continuation), cost);
        } else {
            cut.to_sink(end(interval), cost);
        }
    });
    cut.solve();

    for (const IntervalId id : plan.intervals.ids()) {
        plan.intervals[id].stored = cut.on_source_side(begin(id)) && !cut.on_source_side(end(id));
    }
    for_each_crossing(analyses, plan, [&](IntervalId interval, BlockId next, IntervalId continuation) {
        if (cut.on_source_side(end(interval)) && !(continuation && cut.on_source_side(begin(continuation))))
            plan.stored_on_edge.emplace_back(interval, next);
    });
}

}  // namespace cminus::mir::allocator
