// SSA construction after Cytron, Ferrante, Rosen, Wegman and Zadeck: phis belong on the iterated dominance frontier of
// a variable's assignments. Here a phi is only made once a use looks up the dominator tree and finds its place, so none
// is dead.
#include "ir/ssa/repair.hpp"

#include "ir/analysis/dominators.hpp"
#include "ir/ssa/edit.hpp"

namespace cminus::ssa {
namespace {

/// A use that needs a variable's value on entry to a block or, for a phi's input, on exit from it.
struct OpenUse {
    Operand* operand;
    BlockId block;
    bool on_exit;
};

struct Reassigned {
    ValueId original;
    std::vector<std::pair<BlockId, ValueId>> last_in_block;
    std::vector<OpenUse> uses;
};

/// Renames the assignments, and the uses that follow one in their own block.
std::vector<Reassigned> rename_locally(Function& function) {
    IdVector<ValueId, int> assignments(function.values.size());
    for (const ValueId parameter : function.parameters) ++assignments[parameter];
    for (const BlockId block : function.order) for_each_result(function[block], [&](ValueId v) { ++assignments[v]; });

    std::vector<Reassigned> variables;
    variables.reserve(std::ranges::count_if(assignments, [](int count) { return count > 1; }));
    IdVector<ValueId, Reassigned*> variable_of(assignments.size());
    for (const ValueId value : assignments.ids()) {
        if (assignments[value] > 1) variable_of[value] = &variables.emplace_back(Reassigned{value});
    }

    BlockId block = function.entry();
    const auto define = [&](ValueId& result) {
        Reassigned* variable = variable_of[result];
        if (!variable) return;
        auto& last = variable->last_in_block;
        if (!last.empty()) result = function.values.add(function.values[result]);
        if (last.empty() || last.back().first != block) last.emplace_back(block, result);
        last.back().second = result;
    };
    const auto variable_in = [&](const Operand& used) {
        return value_of(used) ? variable_of[value_of(used)] : nullptr;
    };
    const auto use = [&](Operand& operand) {
        Reassigned* variable = variable_in(operand);
        if (!variable) return;
        if (const auto& last = variable->last_in_block; !last.empty() && last.back().first == block) {
            operand = last.back().second;
        } else {
            variable->uses.push_back({&operand, block, false});
        }
    };

    for (ValueId& parameter : function.parameters) define(parameter);
    for (const BlockId next : function.order) {
        block = next;
        for (Phi& phi : function[block].phis) {
            for (auto& [from, value] : phi.inputs) {
                if (Reassigned* variable = variable_in(value)) variable->uses.push_back({&value, from, true});
            }
            define(phi.result);
        }
        for (Instruction& instruction : function[block].instructions) {
            for_each_operand(instruction, use);
            if (instruction.result) define(instruction.result);
        }
        for_each_operand(function[block].terminator, use);
    }
    return variables;
}

class ReachingValues {
public:
    explicit ReachingValues(Function& function)
        : function_(function),
          graph_(function),
          dominators_(graph_),
          frontiers_(dominators_.frontiers(graph_)),
          states_(function.blocks.size()) {}

    void resolve(Reassigned& variable) {
        variable_ = &variable;
        std::vector<BlockId> pending;
        for (const auto& [block, value] : variable.last_in_block) {
            state(block).on_exit = value;
            pending.push_back(block);
        }
        while (!pending.empty()) {
            const BlockId block = pending.back();
            pending.pop_back();
            for (const BlockId join : frontiers_[block]) {
                if (!std::exchange(state(join).needs_phi, true)) pending.push_back(join);
            }
        }
        while (!variable.uses.empty()) {
            const OpenUse use = variable.uses.back();
            variable.uses.pop_back();
            const ValueId local = use.on_exit ? state(use.block).on_exit : ValueId{};
            *use.operand = local ? local : on_entry(use.block);
        }
    }

private:
    /// What is known of one variable in one block.
    struct State {
        ValueId variable, on_entry, on_exit;
        bool needs_phi = false;
    };

    State& state(BlockId block) {
        if (states_[block].variable != variable_->original) states_[block] = {variable_->original};
        return states_[block];
    }

    ValueId on_entry(BlockId start) {
        BlockId block = start;
        while (!state(block).on_entry) {
            const BlockId parent = dominators_.parent(block);
            if (state(block).needs_phi) {
                state(block).on_entry = add_phi(block);
            } else if (state(parent).on_exit) {
                state(block).on_entry = state(parent).on_exit;
            } else {
                block = parent;
            }
        }
        for (; start != block; start = dominators_.parent(start)) state(start).on_entry = state(block).on_entry;
        return state(block).on_entry;
    }

    ValueId add_phi(BlockId block) {
        Block& join = function_[block];
        const Position position =
            join.instructions.empty() ? position_of(join.terminator) : join.instructions[0].position;
        Phi& phi =
            join.phis.emplace_back(Phi{function_.values.add(function_.values[variable_->original]), {}, position});
        for (const BlockId from : graph_.predecessors(block)) phi.inputs.add({from, {}});
        // The inputs stay where they are when more phis are added, so they can wait like any other use.
        for (auto& [from, value] : phi.inputs) variable_->uses.push_back({&value, from, true});
        return phi.result;
    }

    Function& function_;
    Graph graph_;
    Dominators dominators_;
    BlockLists frontiers_;
    IdVector<BlockId, State> states_;
    Reassigned* variable_ = nullptr;
};

}  // namespace

void repair(Function& function) {
    prune_blocks(function);
    std::vector<Reassigned> variables = rename_locally(function);
    if (variables.empty()) return;
    ReachingValues reaching(function);
    for (Reassigned& variable : variables) {
        if (!variable.uses.empty()) reaching.resolve(variable);
    }
}

}  // namespace cminus::ssa
