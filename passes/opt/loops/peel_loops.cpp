// Replaces a small loop that runs a known few times by copies of its body (complete unrolling).
//
//     body: i = phi entry: 0, body: i.1             first:  write line 0
//           write line i                      =>            branch ... -> second, done
//           i.1 = add i, 1                          second: write line i.1
//           branch lt i.1, 2 -> body, done                  branch ... -> body, done
//
// The counter is now a constant in each copy. `propagate-constants` decides the tests between them, and finds the loop
// itself dead.
#include "ir/analysis/cost.hpp"
#include "ir/analysis/induction.hpp"
#include "passes/edit/clone.hpp"
#include "passes/edit/hot_loops.hpp"
#include "passes/opt/purse.hpp"
#include "passes/pass.hpp"

namespace cminus::ssa {

namespace {

/// Each copy's way round leads to the next copy, and the last one's to the original, which will turn out to be dead.
void peel(Function& function, const LoopNest& nest, LoopId loop, std::int64_t trips) {
    const BlockId header = nest.loops[loop].header;
    BlockId way_in = nest.preheader(loop);
    for (std::int64_t trip = 0; trip < trips; ++trip) {
        BlockMap copy_of = clone_blocks(function, nest.loops.blocks(loop));
        move_edge(function, way_in, header, copy_of[header]);
        way_in = copy_of[nest.latch(loop)];
        move_edge(function, way_in, copy_of[header], header);
    }
}

bool peel_if_it_pays(Function& function, const LoopNest& nest, const HotLoop& hot, Purse& purse, Context& context) {
    constexpr double steps_saved_per_trip = 3;  // The test, the counter and an address.
    const std::int64_t largest = context.parameter("size");
    const std::int64_t most_trips = std::min(context.parameter("trips"), largest);
    const std::optional<std::int64_t> trips = Induction(function, nest, hot.loop).constant_trips(function, most_trips);
    const Position position = position_of(function[nest.latch(hot.loop)].terminator);
    if (!trips) {
        context.remarks.missed(position, "this loop is not known to run only a few times");
        return false;
    }

    const std::string copies = std::to_string(*trips) + " copies of this loop";
    if (*trips * hot.size > largest) {
        context.remarks.missed(position, "there is no room for ", copies);
        return false;
    }
    const bool paid = purse.pay((*trips - 1) * hot.size, steps_saved_per_trip * hot.runs, position, copies);
    if (!paid) return false;

    context.remarks.done(position, "this loop is now ", std::to_string(*trips), " copies of its body");
    peel(function, nest, hot.loop, *trips);
    return true;
}

}  // namespace

Changed peel_loops(Module& module, Context& context) {
    Purse purse(module, context);
    return changed_if(
        copy_hot_loops(module, context.target.costs, [&](Function& function, const LoopNest& nest, const HotLoop& hot) {
            return peel_if_it_pays(function, nest, hot, purse, context);
        }));
}

}  // namespace cminus::ssa
