// Sparse conditional constant propagation, after Wegman and Zadeck. Every value is hoped to be constant and every block
// dead until shown otherwise, which also finds constants that go round loops or hide behind constant branches.
#include <queue>

#include "ir/analysis/graph.hpp"
#include "ir/ssa/edit.hpp"
#include "ir/ssa/fold.hpp"
#include "passes/pass.hpp"

namespace cminus::ssa {
namespace {

/// A value only ever moves down this list.
struct Constancy {
    enum class Level : std::uint8_t { unseen, constant, varies } level = Level::unseen;
    Word word = 0;

    static Constancy varying() { return {Level::varies}; }
    static Constancy of(std::optional<Word> word) { return word ? Constancy{Level::constant, *word} : varying(); }
    bool known() const { return level == Level::constant; }
    Constancy meet(Constancy other) const {
        if (level == Level::unseen) return other;
        return other.level == Level::unseen || other == *this ? *this : varying();
    }
    bool operator==(const Constancy&) const = default;
};

class ConstantSolver {
public:
    explicit ConstantSolver(const Function& function)
        : function_(function), graph_(function), values_(function.values.size()), blocks_(function.blocks.size()) {
        std::vector<Graph::Edge> uses;
        for (const BlockId block : function.order) {
            for_each_used_value(function[block],
                                [&](ValueId value) { uses.emplace_back(BlockId(value.index), block); });
        }
        users_ = BlockLists(function.values.size(), uses);
        for (const ValueId parameter : function.parameters) values_[parameter] = Constancy::varying();
        blocks_[function.entry()].reached = true;
        for (schedule(function.entry()); !pending_.empty();) {
            const BlockId block = graph_.reverse_postorder()[pending_.top()];
            pending_.pop();
            blocks_[block].pending = false;
            evaluate_block(block);
        }
    }

    Constancy operator[](const Operand& operand) const {
        return value_of(operand) ? values_[value_of(operand)] : Constancy::of(word_of(operand));
    }

    std::optional<bool> outcome(const Branch& branch) const {
        const Constancy left = (*this)[branch.left], right = (*this)[branch.right];
        return left.known() && right.known() ? std::optional(holds(branch.relation, left.word, right.word))
                                             : std::nullopt;
    }

private:
    struct Progress {
        bool reached = false, pending = false;
        std::array<BlockId, 2> goes_to;
    };

    void schedule(BlockId block) {
        if (blocks_[block].reached && !std::exchange(blocks_[block].pending, true)) pending_.push(graph_.rank(block));
    }

    void lower(ValueId value, Constancy found) {
        const Constancy met = values_[value].meet(found);
        if (std::exchange(values_[value], met) == met) return;
        for (const BlockId user : users_[BlockId(value.index)]) schedule(user);
    }

    void evaluate_block(BlockId id) {
        const Block& block = function_[id];
        for (const Phi& phi : block.phis) {
            for (const auto& [from, value] : phi.inputs) {
                if (std::ranges::count(blocks_[from].goes_to, id) > 0) lower(phi.result, (*this)[value]);
            }
        }
        for (const Instruction& instruction : block.instructions) {
            if (instruction.result) lower(instruction.result, fold(instruction));
        }
        const auto* branch = get_if<Branch>(&block.terminator);
        const std::optional<bool> known = branch ? outcome(*branch) : std::nullopt;
        for (std::size_t edge = 0; edge < graph_.successors(id).size(); ++edge) {
            const BlockId to = graph_.successors(id)[edge];
            if (known == (edge == 1) || std::exchange(blocks_[id].goes_to[edge], to)) continue;
            blocks_[to].reached = true;
            schedule(to);
        }
    }

    Constancy fold(const Instruction& instruction) const {
        bool all_known = true;
        for_each_operand(instruction, [&](const Operand& operand) { all_known &= (*this)[operand].known(); });
        if (!all_known) return Constancy::varying();
        const auto word = [&](const Operand& operand) { return (*this)[operand].word; };
        return Constancy::of(evaluate(function_, instruction, word));
    }

    const Function& function_;
    Graph graph_;
    BlockLists users_;  ///< By the index of a value.
    IdVector<ValueId, Constancy> values_;
    IdVector<BlockId, Progress> blocks_;
    std::priority_queue<std::uint32_t, std::vector<std::uint32_t>, std::greater<>> pending_;  ///< Earliest block first.
};

}  // namespace

Changed propagate_constants(Function& function, Context& context) {
    const ConstantSolver solution(function);
    bool changed = false;
    for_each_operand(function, [&](Operand& operand) {
        if (!value_of(operand) || !solution[operand].known()) return;
        operand = constant(function.type_of(operand), solution[operand].word);
        changed = true;
    });
    const auto is_constant = [&](const auto& definition) {
        if (!definition.result || !solution[definition.result].known()) return false;
        context.remarks.done(definition.position, "'", function.values[definition.result].name, "' is a constant");
        return changed = true;
    };
    erase_instructions(function, is_constant);
    for (const BlockId block : function.order) std::erase_if(function[block].phis, is_constant);
    for (const BlockId block : function.order) {
        const auto* branch = get_if<Branch>(&function[block].terminator);
        if (const std::optional<bool> outcome = branch ? solution.outcome(*branch) : std::nullopt) {
            context.remarks.done(branch->position, "this condition never varies");
            decide_branch(function, block, *outcome);
            changed = true;
        }
    }
    if (changed) prune_blocks(function);
    return changed_if(changed);
}

}  // namespace cminus::ssa
