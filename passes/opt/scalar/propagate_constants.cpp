// Finds constant values and branches (sparse conditional constant propagation, after Wegman and Zadeck).
//
//     head:  k = phi entry: 1, next: k.1      =>    head: jump next
//            branch ne k, 1 -> other, next          next: write line 1
//     other: jump next
//     next:  k.1 = phi head: k, other: 2
//            write line k.1
//
// Every value is hoped to be constant and every block dead until shown otherwise. That also finds the constants that go
// round loops or hide behind constant branches.
#include <boost/container/small_vector.hpp>

#include "ir/analysis/graph.hpp"
#include "ir/ssa/fold.hpp"
#include "passes/edit/edit.hpp"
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

/// Where a value is used: by one input of a phi, by an instruction or, with neither, by the block's terminator.
struct UseSite {
    BlockId block;
    const Instruction* instruction = nullptr;
    ValueId phi;
    BlockId from;  ///< Of the phi's input.
};

class ConstantSolver {
public:
    explicit ConstantSolver(const Function& function)
        : function_(function),
          uses_(function.values.size()),
          values_(function.values.size()),
          blocks_(function.blocks.size()) {
        for (const BlockId block : function.order) note_uses(block);
        for (const ValueId parameter : function.parameters) values_[parameter] = Constancy::varying();
        reach(function.entry());
        while (!new_edges_.empty() || !lowered_.empty()) {
            if (lowered_.empty()) {
                const auto [from, to] = new_edges_.back();
                new_edges_.pop_back();
                follow_edge(from, to);
            } else {
                const ValueId value = lowered_.back();
                lowered_.pop_back();
                for (const UseSite& use : uses_[value]) revisit(use, value);
            }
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
        bool reached = false;
        std::array<BlockId, 2> goes_to;  ///< Along the edges that have been found to run.
    };

    void note_uses(BlockId id) {
        const Block& block = function_[id];
        for (const Phi& phi : block.phis) {
            for (const auto& [from, input] : phi.inputs) {
                if (value_of(input)) uses_[value_of(input)].push_back({id, nullptr, phi.result, from});
            }
        }
        for (const Instruction& instruction : block.instructions) {
            if (!instruction.result) continue;
            for_each_used_value(instruction, [&](ValueId value) { uses_[value].push_back({id, &instruction}); });
        }
        for_each_used_value(block.terminator, [&](ValueId value) { uses_[value].push_back({id}); });
    }

    void lower(ValueId value, Constancy found) {
        const Constancy met = values_[value].meet(found);
        if (met != values_[value]) lowered_.push_back(value);
        values_[value] = met;
    }

    void follow_edge(BlockId from, BlockId to) {
        for (const Phi& phi : function_[to].phis) lower(phi.result, (*this)[phi.from(from)]);
        if (!blocks_[to].reached) reach(to);
    }

    void reach(BlockId block) {
        blocks_[block].reached = true;
        for (const Instruction& instruction : function_[block].instructions) {
            if (instruction.result) lower(instruction.result, fold(instruction));
        }
        find_new_edges(block);
    }

    void revisit(const UseSite& use, ValueId value) {
        if (!blocks_[use.block].reached) return;
        if (use.instruction) {
            lower(use.instruction->result, fold(*use.instruction));
        } else if (!use.phi) {
            find_new_edges(use.block);
        } else if (std::ranges::count(blocks_[use.from].goes_to, use.block) > 0) {
            lower(use.phi, values_[value]);
        }
    }

    void find_new_edges(BlockId block) {
        const auto runs = [&](std::size_t edge, BlockId to) {
            if (!blocks_[block].goes_to[edge]) new_edges_.emplace_back(block, to);
            blocks_[block].goes_to[edge] = to;
        };
        const Terminator& terminator = function_[block].terminator;
        if (const auto* jump = get_if<Jump>(&terminator)) runs(0, jump->target);
        if (const auto* branch = get_if<Branch>(&terminator)) {
            const std::optional<bool> known = outcome(*branch);
            if (known != false) runs(0, branch->if_true);
            if (known != true) runs(1, branch->if_false);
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
    IdVector<ValueId, boost::container::small_vector<UseSite, 2>> uses_;
    IdVector<ValueId, Constancy> values_;
    IdVector<BlockId, Progress> blocks_;

    // The two work lists.
    std::vector<Graph::Edge> new_edges_;
    std::vector<ValueId> lowered_;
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
        changed = true;
        return true;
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
