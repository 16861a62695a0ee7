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
    return after | instruction.bases;
}

LiveRegisters::LiveRegisters(const Function& function) : live_in_(function.blocks.size()) {
    const Graph graph(function);
    // A stack. A block comes back on it only when a register becomes live after it, so at most once for each register.
    std::vector<BlockId> pending = graph.reverse_postorder();
    while (!pending.empty()) {
        const BlockId id = pending.back();
        pending.pop_back();
        const Block& block = function[id];
        RegisterSet live = live_before(block.terminator, live_out(block));
        for (const Instruction& one : std::views::reverse(block.instructions)) live = live_before(one, live);
        if (live == live_in_[id]) continue;
        live_in_[id] = live;
        for (const BlockId before : graph.predecessors(id)) pending.push_back(before);
    }
}

RegisterSet LiveRegisters::live_out(const Block& block) const {
    RegisterSet live = 0;
    for_each_successor(block.terminator, [&](BlockId next) { live |= live_in_[next]; });
    return live;
}

}  // namespace cminus::mir
