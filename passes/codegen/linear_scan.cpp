// The quick register allocator of Poletto and Sarkar (linear scan). Here with two registers:
//
//     a  |-----------------|               a  spilled, as it ends last
//     b     |------|               =>      b  r1
//     c        |------|                    c  r0
//     d               |--|                 d  r1
//
// With the blocks in a row, each value is taken to be live in one interval, from its first mention to its last. One
// sweep hands out the registers, and takes each back when its interval ends. `--dump-phases` shows the sweep.
#include <fmt/format.h>

#include "passes/codegen/textbook/spill_everywhere.hpp"

namespace cminus::mir {
namespace {

/// An instruction has two points: it reads at the first, and writes at the second.
struct Span {
    ValueId range;
    std::size_t first = SIZE_MAX, last = 0;
};

/// In the order in which they start.
std::vector<Span> find_intervals(const AllocationProblem& problem) {
    IdVector<ValueId, Span> spans(problem.ranges.size());
    std::size_t point = 0;
    const auto extend = [&](ValueId range) { spans[range] = {range, std::min(spans[range].first, point), point}; };

    const LiveSets live = live_sets(problem.graph, problem.code);
    std::ranges::for_each(problem.code.parameters, extend);
    for (const BlockId block : problem.graph.reverse_postorder()) {
        ++point;
        std::ranges::for_each(live.live_in(block), extend);
        for (const DefUse& instruction : problem.code.blocks[block]) {
            std::ranges::for_each(instruction.used, extend);
            ++point;
            if (instruction.defined) extend(instruction.defined);
            ++point;
        }
        for (const BlockId next : problem.graph.successors(block)) std::ranges::for_each(live.live_in(next), extend);
    }

    std::vector<Span> intervals;
    std::ranges::copy_if(spans, std::back_inserter(intervals), [](const Span& span) { return bool(span.range); });
    std::ranges::stable_sort(intervals, {}, &Span::first);
    return intervals;
}

Allocation scan_intervals(const AllocationProblem& problem) {
    Allocation result;
    result.registers.resize(problem.ranges.size(), no_register);
    const auto note = [&](std::string step, const Span& interval, std::string_view outcome) {
        result.decisions.push_back({std::move(step), problem.ranges[interval.range].name,
                                    fmt::format("from {} to {}, {}", interval.first, interval.last, outcome)});
    };

    std::vector<Span> active;
    for (const Span& interval : find_intervals(problem)) {
        const LiveRange& range = problem.ranges[interval.range];
        std::erase_if(active, [&](const Span& other) { return other.last < interval.first; });
        RegisterSet free = range.allowed;
        for (const Span& other : active) free &= ~only(result.registers[other.range]);
        active.push_back(interval);

        if (free == 0) {
            const auto relief = [&](const Span& other) {
                const bool would_help =
                    other.range == interval.range || contains(range.allowed, result.registers[other.range]);
                return std::pair(would_help && problem.ranges[other.range].spill_cost != unspillable, other.last);
            };
            const Span victim = std::ranges::max(active, {}, relief);
            note("spill", victim, "which ends last");
            result.spilled.push_back(victim.range);
            std::erase_if(active, [&](const Span& other) { return other.range == victim.range; });
            if (victim.range == interval.range) continue;
            free = only(result.registers[victim.range]);
        }
        result.registers[interval.range] = range.pick_from(free);
        note("assign", interval, fmt::format("r{}", result.registers[interval.range]));
    }
    return result;
}

}  // namespace

Allocated linear_scan(LaidOut module, Context& context) {
    return allocate_in_rounds(std::move(module), scan_intervals, context.remarks);
}

}  // namespace cminus::mir
