// Complete unrolling. A small loop that runs a known few times becomes that many copies of its body, in which the
// counter is a constant. The tests between the copies are left for `propagate-constants` to decide.
#include "ir/analysis/cost.hpp"
#include "ir/analysis/induction.hpp"
#include "passes/edit/clone.hpp"
#include "passes/edit/hot_loops.hpp"
#include "passes/opt/purse.hpp"
#include "passes/pass.hpp"

namespace cminus::ssa {

Changed peel_loops(Module& module, Context& context) {
    constexpr double steps_saved_per_trip = 3;  // The test, the counter and an address.
    Purse purse(module, context);
    const std::int64_t largest = context.parameter("size"), most_trips = context.parameter("trips");
    return changed_if(
        copy_hot_loops(module, context.target.costs, [&](Function& function, const LoopNest& nest, const HotLoop& hot) {
            const std::optional<std::int64_t> trips =
                Induction(function, nest, hot.loop).constant_trips(function, std::min(most_trips, largest));
            if (!trips) return false;
            const Loop& loop = nest.loops[hot.loop];
            const Position position = position_of(function[nest.latch(hot.loop)].terminator);
            const std::string copies = std::to_string(*trips) + " copies of this loop";
            if (*trips * hot.size > largest) {
                context.remarks.missed(position, "there is no room for ", copies);
                return false;
            }
            if (!purse.pay((*trips - 1) * hot.size, steps_saved_per_trip * hot.runs, position, copies)) return false;
            context.remarks.done(position, "this loop is now ", std::to_string(*trips), " copies of its body");
            BlockId from = nest.preheader(hot.loop);
            for (std::int64_t trip = 0; trip < *trips; ++trip) {
                BlockMap copy = clone_blocks(function, nest.loops.blocks(hot.loop));
                move_edge(function, from, loop.header, copy[loop.header]);
                from = copy[nest.latch(hot.loop)];
                move_edge(function, from, copy[loop.header], loop.header);
            }
            return true;
        }));
}

}  // namespace cminus::ssa
