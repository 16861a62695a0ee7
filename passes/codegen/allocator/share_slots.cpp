// Gives the spilled values their homes in the frame. Values that are never live together share one, or a recursion
// would overflow its stack sooner than it does at -O0.
//
// This is a linear scan. A value's span runs from the first point where it is live to the last, holes and all.

#include <algorithm>
#include <queue>

#include "passes/codegen/allocator/plan.hpp"

namespace cminus::mir::allocator {
namespace {

struct LiveSpan {
    Point begin = UINT32_MAX, end = 0;

    void cover(Point from, Point to) {
        begin = std::min(begin, from);
        end = std::max(end, to);
    }
};

IdVector<ValueId, LiveSpan> live_spans(const Analyses& analyses, const Plan& plan) {
    IdVector<ValueId, LiveSpan> spans(analyses.function.values.size());
    for (const Interval& interval : plan.intervals) spans[interval.value].cover(interval.begin, interval.end);
    // What is live at a block's start is also live at the ends of its predecessors.
    std::vector<BlockId> blocks = analyses.graph.reverse_postorder();
    IdVector<BlockId, Point> reach(analyses.graph.block_count());
    for (const BlockId block : blocks) {
        reach[block] = plan.blocks[block].start + 1;
        for (const BlockId from : analyses.graph.predecessors(block))
            reach[block] = std::max(reach[block], plan.blocks[from].end);
    }
    const IdVector<ValueId, BlockId> earliest = analyses.live.first_live_in(blocks);
    std::ranges::sort(blocks, std::greater(), [&](BlockId block) { return reach[block]; });
    const IdVector<ValueId, BlockId> latest = analyses.live.first_live_in(blocks);
    for (const ValueId value : spans.ids()) {
        if (earliest[value]) spans[value].cover(plan.blocks[earliest[value]].start, reach[latest[value]]);
    }
    return spans;
}

/// The return address is left out, as it is kept even where it is not live.
std::vector<ValueId> homeless_values(const Function& function, const Plan& plan) {
    IdVector<ValueId, bool> stored(function.values.size());
    for (const Interval& interval : plan.intervals) {
        if (interval.stored) stored[interval.value] = true;
    }
    for (const auto& [interval, next] : plan.stored_on_edge) stored[plan.intervals[interval].value] = true;

    std::vector<ValueId> homeless;
    for (const ValueId value : stored.ids()) {
        if (stored[value] && !function.values[value].home && value != function.link.value) homeless.push_back(value);
    }
    return homeless;
}

}  // namespace

void share_slots(const Analyses& analyses, const Plan& plan, Function& function) {
    std::vector<ValueId> homeless = homeless_values(function, plan);
    if (homeless.empty()) return;
    const IdVector<ValueId, LiveSpan> spans = live_spans(analyses, plan);
    std::ranges::stable_sort(homeless, {}, [&](ValueId value) { return spans[value].begin; });

    using Vacancy = std::pair<Point, SlotId>;
    std::priority_queue<Vacancy, std::vector<Vacancy>, std::greater<>> vacancies;
    for (const ValueId value : homeless) {
        SlotId& home = function.values[value].home;
        if (!vacancies.empty() && vacancies.top().first <= spans[value].begin) {
            home = vacancies.top().second;
            function.slots[home].name = "shared";
            vacancies.pop();
        } else {
            home = function.slots.add({function.values[value].name});
        }
        vacancies.emplace(spans[value].end, home);
    }
}

}  // namespace cminus::mir::allocator
