#include "ir/mir/liveness.hpp"

#include <ranges>

namespace cminus::mir {

LiveSets live_values(const Function& function, const Graph& graph) {
    Occurrences occurrences(function.values.size());
    for (const BlockId block : graph.reverse_postorder()) {
        for_each_instruction(function[block], [&](const Instruction& instruction) {
            // The allocator's own instructions carry a value about without using or changing it.
            if (instruction.is_simple() && instruction.kind != Kind::plain) return;
            for_each_use(instruction, [&](Register used) {
                if (used.value && !function.is_constant(used.value)) occurrences.use(used.value, block);
            });
            if (instruction.writes_r() && instruction.r.value) occurrences.define(instruction.r.value, block);
        });
    }
    return {graph, std::move(occurrences)};
}

RegisterSet live_before(const Instruction& instruction, RegisterSet after) {
    if (instruction.writes_r()) after &= ~only(instruction.r.number);
    for_each_use(instruction, [&](Register used) { after |= only(used.number); });
    return after;
}

LiveRegisters::LiveRegisters(const Function& function) : live_in_(function.blocks.size()), always_(function.reserved) {
    const Graph graph(function);
    for (bool changed = true; changed;) {
        changed = false;
        for (const BlockId block : std::views::reverse(graph.reverse_postorder())) {
            RegisterSet live = live_at_end(function[block]);
            for (const Instruction& instruction : std::views::reverse(function[block].instructions)) {
                live = live_before(instruction, live);
            }
            changed |= std::exchange(live_in_[block], live) != live;
        }
    }
}

RegisterSet LiveRegisters::live_at_end(const Block& block) const {
    RegisterSet live = always_;
    for_each_successor(block.terminator, [&](BlockId next) { live |= live_in_[next]; });
    return live_before(block.terminator, live);
}

}  // namespace cminus::mir
