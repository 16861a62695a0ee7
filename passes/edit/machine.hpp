// Changes to the shape of a `mir` function, at any stage.
#pragma once

#include <vector>

#include "ir/analysis/graph.hpp"
#include "ir/mir/mir.hpp"

namespace cminus::mir {

/// A function of `tac` as one of `mir`, but for its code. Values, slots and blocks keep their ids.
inline Selected::Function declaration_of(const tac::Function& source) {
    Selected::Function function{{.name = source.name, .position = source.position}};
    function.blocks.resize(source.blocks.size());
    function.values.reserve(2 * source.values.size());
    for (const tac::Value& value : source.values) function.add_value(value.name);
    for (const tac::Slot& slot : source.slots) function.slots.add({slot.name, slot.words});
    for (const ValueId parameter : source.parameters) function.parameters.push_back({parameter});
    for (const tac::Variable& from : source.variables) {
        Variable variable{from.name, from.type, from.first_line, from.last_line};
        if (from.home) variable.value = tac::value_of(*from.home);
        if (from.home && is<SlotId>(*from.home)) variable.slot = get<SlotId>(*from.home);
        function.variables.push_back(std::move(variable));
    }
    return function;
}

inline Terminator jump_to(BlockId target, Position position, float frequency = 1) {
    return {Jump{{target, frequency}}, position};
}

/// Exchanges a branch's targets, and makes up for it in the condition.
inline void invert(Branch& branch) {
    branch.condition.relation = negated(branch.condition.relation);
    std::swap(branch.taken, branch.otherwise);
    if (branch.expected) branch.expected = !*branch.expected;
    branch.counts = branch.counts.swapped();
}

inline void retarget(Terminator& end, BlockId from, BlockId to) {
    for_each_successor(end, [&](BlockId& target) {
        if (target == from) target = to;
    });
}

/// Takes a module to a later stage. `convert(function, id, instructions)` gives the new instructions of each block, and
/// is free to take the old ones apart.
template <class To, class From, class Convert>
To to_stage(From from, Convert&& convert) {
    To to{static_cast<const ModuleData&>(from)};
    for (typename From::Function& old : from.functions) {
        typename To::Function function;
        function.blocks.resize(old.blocks.size());
        for (const BlockId id : old.blocks.ids()) function[id].name = old[id].name;
        for (const BlockId id : old.order) {
            function[id].instructions = convert(old, id, old[id].instructions);
            function[id].terminator = std::move(old[id].terminator);
            function[id].frequency = old[id].frequency;
        }
        old.blocks = {};  // The next function can have its memory.
        static_cast<FunctionData&>(function) = std::move(static_cast<FunctionData&>(old));
        to.functions.add(std::move(function));
    }
    return to;
}

/// Puts instructions at the end of `from` or the start of `to` if no other edge would run them, and otherwise in a new
/// block. `graph` stays good enough for further calls, on other edges.
template <class Function>
void insert_on_edge(Function& function, const Graph& graph, BlockId from, BlockId to,
                    std::vector<typename Function::Instruction> code) {
    if (code.empty()) return;
    if (as<Jump>(function[from].terminator)) {
        function[from].instructions.insert(function[from].instructions.end(), code.begin(), code.end());
    } else if (graph.predecessors(to).size() == 1) {
        function[to].instructions.insert(function[to].instructions.begin(), code.begin(), code.end());
    } else {
        const float frequency = frequency_to(function[from].terminator, to);
        const BlockId edge = function.add_block("edge", frequency);
        retarget(function[from].terminator, to, edge);
        function[edge].instructions = std::move(code);
        function[edge].terminator = jump_to(to, function[from].terminator.position, frequency);
    }
}

/// What one instruction on an edge costs. A block of its own may need a jump too.
template <class Function>
float cost_on_edge(const Function& function, const Graph& graph, BlockId from, BlockId to) {
    constexpr float with_likely_jump = 1.5F;
    const bool is_critical = graph.successors(from).size() > 1 && graph.predecessors(to).size() > 1;
    return frequency_to(function[from].terminator, to) * (is_critical ? with_likely_jump : 1);
}

template <class Function>
void remove_unreachable_blocks(Function& function) {
    const Graph graph(function);
    std::erase_if(function.order, [&](BlockId block) { return !graph.reachable(block); });
}

/// Moves each block that was added since `order` had `old_size` entries to just after a predecessor.
template <class Function>
void place_new_blocks(Function& function, std::size_t old_size) {
    if (function.order.size() == old_size) return;
    IdVector<BlockId, bool> is_waiting(function.blocks.size());
    for (std::size_t i = old_size; i < function.order.size(); ++i) is_waiting[function.order[i]] = true;
    std::vector<BlockId> order;
    order.reserve(function.order.size());
    for (std::size_t i = 0; i < old_size; ++i) {
        order.push_back(function.order[i]);
        for (std::size_t placed = order.size() - 1; placed < order.size(); ++placed) {
            for_each_successor(function[order[placed]].terminator, [&](BlockId next) {
                if (is_waiting[next]) order.push_back(next);
                is_waiting[next] = false;
            });
        }
    }
    function.order = std::move(order);
}

}  // namespace cminus::mir
