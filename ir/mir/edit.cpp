#include "ir/mir/edit.hpp"

#include <algorithm>

namespace cminus::mir {

SlotId home_of(Function& function, ValueId value) {
    SlotId& home = function.values[value].home;
    if (!home) home = function.slots.add({function.values[value].name});
    return home;
}

Instruction move_value(ValueId value, int to, int from, Position position) {
    return {.kind = Kind::move, .opcode = Opcode::LDA, .r = {value, to}, .s = {value, from}, .position = position};
}

Instruction spill_value(Register value, SlotId slot, Position position) {
    return {.kind = Kind::spill, .opcode = Opcode::ST, .r = value, .symbol = slot, .position = position};
}

Instruction reload_value(Function& function, Register value, Position position) {
    const std::optional<Constant>& constant = function.values[value.value].constant;
    Instruction reload = constant ? load_constant(value, *constant, position)
                                  : addressed(Opcode::LD, value, {home_of(function, value.value)}, {}, position);
    reload.kind = Kind::reload;
    return reload;
}

void return_through_memory(Function& function, Instruction& leave) {
    leave.opcode = Opcode::LD;
    leave.symbol = home_of(function, leave.s.value);
    leave.s = {};
}

void insert_on_edge(Function& function, const Graph& graph, BlockId from, BlockId to, std::vector<Instruction> code) {
    if (code.empty()) return;
    if (function[from].terminator.kind == Kind::jump) {
        function[from].instructions.insert(function[from].instructions.end(), code.begin(), code.end());
    } else if (graph.predecessors(to).size() == 1) {
        function[to].instructions.insert(function[to].instructions.begin(), code.begin(), code.end());
    } else {
        const float frequency = function[from].terminator.frequency_to(to);
        const BlockId edge = function.add_block("edge", frequency);
        Terminator& branch = function[from].terminator;
        retarget(branch, to, edge);
        function[edge].instructions = std::move(code);
        function[edge].terminator = jump_to(to, branch.position, frequency);
    }
}

float cost_on_edge(const Function& function, const Graph& graph, BlockId from, BlockId to) {
    constexpr float with_likely_jump = 1.5F;
    const bool critical = graph.successors(from).size() > 1 && graph.predecessors(to).size() > 1;
    return function[from].terminator.frequency_to(to) * (critical ? with_likely_jump : 1);
}

bool remove_unreachable_blocks(Function& function) {
    const Graph graph(function);
    return std::erase_if(function.order, [&](BlockId block) { return !graph.reachable(block); }) > 0;
}

void place_new_blocks(Function& function, std::size_t old_size) {
    if (function.order.size() == old_size) return;
    IdVector<BlockId, char> waiting(function.blocks.size());
    for (std::size_t i = old_size; i < function.order.size(); ++i) waiting[function.order[i]] = true;

    std::vector<BlockId> order;
    order.reserve(function.order.size());
    for (std::size_t i = 0; i < old_size; ++i) {
        order.push_back(function.order[i]);
        for (std::size_t placed = order.size() - 1; placed < order.size(); ++placed) {
            for_each_successor(function[order[placed]].terminator, [&](BlockId next) {
                if (std::exchange(waiting[next], false)) order.push_back(next);
            });
        }
    }
    function.order = std::move(order);
}

}  // namespace cminus::mir
