// SSA construction after Cytron, Ferrante, Rosen, Wegman and Zadeck: phis belong on the iterated dominance frontier of
// a variable's assignments. Here a phi is only made once a use looks up the dominator tree and finds its place, so none
// is dead.
#include "passes/edit/repair.hpp"

#include <optional>
#include "ir/analysis/frontiers.hpp"
#include "passes/edit/edit.hpp"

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

/// Finds the nearest of some blocks that dominates a given one, without climbing the dominator tree.
class NearestDominator {
public:
    NearestDominator(const Dominators& dominators, std::vector<BlockId> blocks) : dominators_(dominators) {
        std::ranges::sort(blocks, {}, [&](BlockId block) { return dominators.place(block); });
        std::vector<BlockId> open;
        const auto close_subtrees_before = [&](std::uint32_t place) {
            while (!open.empty() && dominators.end_of_subtree(open.back()) <= place) {
                const std::uint32_t end = dominators.end_of_subtree(open.back());
                open.pop_back();
                stretches_.push_back({end, open.empty() ? BlockId{} : open.back()});
            }
        };
        for (const BlockId block : blocks) {
            close_subtrees_before(dominators.place(block));
            open.push_back(block);
            stretches_.push_back({dominators.place(block), block});
        }
        close_subtrees_before(UINT32_MAX);
    }

    /// One of them must dominate it. That may be the block itself.
    BlockId of(BlockId block) const {
        return std::prev(std::ranges::upper_bound(stretches_, dominators_.place(block), {}, &Stretch::begin))->nearest;
    }

private:
    /// A part of the preorder with one answer. It ends where the next begins.
    struct Stretch {
        std::uint32_t begin;
        BlockId nearest;
    };

    const Dominators& dominators_;
    std::vector<Stretch> stretches_;
};

class ReachingValues {
public:
    explicit ReachingValues(Function& function)
        : function_(function),
          graph_(function),
          dominators_(graph_),
          frontiers_(graph_, dominators_),
          states_(function.blocks.size()) {}

    void resolve(Reassigned& variable) {
        variable_ = &variable;
        std::vector<BlockId> defining;
        for (const auto& [block, value] : variable.last_in_block) {
            state(block).on_exit = value;
            defining.push_back(block);
        }
        for (const BlockId join : places_for_phis(defining)) {
            state(join).needs_phi = true;
            defining.push_back(join);
        }
        const NearestDominator nearest(dominators_, std::move(defining));
        while (!variable.uses.empty()) {
            const OpenUse use = variable.uses.back();
            variable.uses.pop_back();
            if (use.on_exit) {
                *use.operand = on_exit(nearest.of(use.block));
            } else if (state(use.block).needs_phi) {
                *use.operand = phi_in(use.block);
            } else {
                *use.operand = on_exit(nearest.of(dominators_.parent(use.block)));
            }
        }
    }

private:
    /// What is known of one variable in one block.
    struct State {
        ValueId variable, phi, on_exit;
        bool needs_phi = false, is_live = false;
    };

    State& state(BlockId block) {
        if (states_[block].variable != variable_->original) states_[block] = {variable_->original};
        return states_[block];
    }

    /// In a huge function a frontier may be far longer than the variable lives. A short life is then cheaper to walk,
    /// with a phi at every join in it, though some may prove needless.
    std::vector<BlockId> places_for_phis(const std::vector<BlockId>& assigning) {
        constexpr std::size_t long_frontier = 64;
        std::vector<BlockId> frontier = frontiers_.iterated(assigning, long_frontier);
        if (frontier.size() <= long_frontier) return frontier;
        const std::optional<std::vector<BlockId>> joins = joins_of_short_life();
        return joins ? *joins : frontiers_.iterated(assigning);
    }

    /// The joins where the variable is live. Nothing if it is live in many blocks.
    std::optional<std::vector<BlockId>> joins_of_short_life() {
        constexpr int longest_life = 64;
        std::vector<BlockId> joins, pending;
        for (const OpenUse& use : variable_->uses) {
            if (!use.on_exit || !state(use.block).on_exit) pending.push_back(use.block);
        }
        for (int life = 0; !pending.empty();) {
            const BlockId block = pending.back();
            pending.pop_back();
            if (state(block).is_live) continue;
            state(block).is_live = true;
            ++life;
            if (life > longest_life) return std::nullopt;
            if (graph_.predecessors(block).size() > 1) joins.push_back(block);
            for (const BlockId before : graph_.predecessors(block)) {
                if (!state(before).on_exit) pending.push_back(before);
            }
        }
        return joins;
    }

    /// Of a block that assigns the variable or needs a phi for it.
    ValueId on_exit(BlockId block) { return state(block).on_exit ? state(block).on_exit : phi_in(block); }

    ValueId phi_in(BlockId block) {
        if (!state(block).phi) state(block).phi = add_phi(block);
        return state(block).phi;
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
    Frontiers frontiers_;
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
