// A plan as text, with a line for each interval:
//
//     while.body:
//         sum       12-20   r3   defined, stored in %sum, evicted
#include <fmt/format.h>

#include "ir/mir/print.hpp"
#include "passes/codegen/allocator/plan.hpp"

namespace cminus::mir::allocator {

std::string describe(const Analyses& analyses, const Plan& plan) {
    constexpr std::array origins{"inherited", "reloaded", "defined"};
    const Printer printer(analyses.module, analyses.function);
    const auto stored = [&](ValueId value) {
        const SlotId home = analyses.function.values[value].home;
        return home ? "stored in %" + printer.slot(home) : "stored";
    };

    IdVector<IntervalId, std::string> stores(plan.intervals.size());
    for (const auto& [interval, next] : plan.stored_on_edge) {
        stores[interval] +=
            fmt::format(", {} on the way to {}", stored(plan.intervals[interval].value), printer.label(next));
    }

    std::string text;
    BlockId block;
    for (const IntervalId id : plan.intervals.ids()) {
        const Interval& interval = plan.intervals[id];
        if (interval.block != block) text += printer.label(interval.block) + ":\n";
        block = interval.block;
        const std::string colour = interval.colour == no_register ? "" : fmt::format("r{}", interval.colour);
        text += fmt::format("    {:<12} {:>4}-{:<4} {:<4} {}{}{}{}\n", printer.value(interval.value), interval.begin,
                            interval.end, colour, origins[static_cast<std::size_t>(interval.origin)],
                            interval.stored ? ", " + stored(interval.value) : "", stores[id],
                            interval.evicted ? ", evicted" : "");
    }
    return text;
}

}  // namespace cminus::mir::allocator
