#include "ir/mir/liveness.hpp"

#include <ranges>

#include "ir/analysis/data_flow.hpp"

namespace cminus::mir {
namespace {

struct RegisterLiveness {
    using Fact = RegisterSet;
    static constexpr Direction direction = Direction::backward;

    const Framed::Function& function;

    static std::optional<Fact> initial(BlockId /*block*/) { return 0; }
    static Fact across(BlockId /*from*/, BlockId /*to*/, Fact live) { return live; }

    Fact transfer(BlockId block, Fact live) const { return live_at_start(function[block], live); }

    static bool meet(Fact& live, Fact more) {
        const bool grows = (more & ~live) != 0;
        live |= more;
        return grows;
    }
};

}  // namespace

RegisterSet live_at_start(const Framed::Block& block, RegisterSet live_at_end) {
    RegisterSet live = live_before(block.terminator, live_at_end);
    for (const FramedInstruction& one : std::views::reverse(block.instructions)) live = live_before(one, live);
    return live;
}

IdVector<BlockId, RegisterSet> live_registers(const Framed::Function& function) {
    const auto solution = solve(Graph(function), RegisterLiveness{function});
    IdVector<BlockId, RegisterSet> at_end(function.blocks.size());
    for (const BlockId block : function.order) at_end[block] = solution[block].value_or(0);
    return at_end;
}

}  // namespace cminus::mir
