// Computes an expression on the paths that lack it, so that a later computation becomes redundant (partial redundancy
// elimination by lazy code motion, after Knoop, Rüthing and Steffen, with the equations of Drechsler and Stadel).
//
//     left:  x = add a, b              left:  kept = add a, b
//     right: ...                =>            x = kept
//     join:  y = add a, b              right: kept = add a, b
//                                      join:  y = kept
//
// It finds the earliest edges where an expression is sure to be needed, and puts it off from there for as long as it
// can. No path ever computes it more often than before. This also takes an invariant out of a loop that is tested at
// its bottom. A division that may fault stays where it is.
#include "passes/edit/edit.hpp"
#include "passes/edit/expression_temporaries.hpp"
#include "passes/opt/textbook/size_limit.hpp"

namespace cminus::tac {
namespace {

/// The third data-flow problem, after availability and anticipation: how far each computation can be put off.
class Placement {
public:
    using Fact = Bits;
    static constexpr Direction direction = Direction::forward;

    Placement(const Graph& graph, const Function& function, const Expressions& expressions)
        : entry_(graph.entry()),
          local_(very_busy_expressions(graph, function, expressions)),
          anticipated_(solve_sets(graph, local_)),
          available_(solve_sets(graph, available_expressions(graph, function, expressions))),
          later_in_(solve(graph, *this)) {}

    /// What could be put off as far as the edge, but not into the block beyond it.
    Bits inserted(BlockId from, BlockId to) const {
        return across(from, to, transfer(from, *later_in_[from])) - *later_in_[to];
    }

    /// What the block computes first thing, though it has been computed before the block.
    Bits deleted(BlockId block) const { return local_.blocks[block].gen - *later_in_[block]; }

    std::optional<Bits> initial(BlockId block) const {
        return block == entry_ ? std::optional(anticipated_.in[block]) : std::nullopt;
    }

    /// A computation cannot be put off past its use.
    Bits transfer(BlockId block, const Bits& later) const { return later - local_.blocks[block].gen; }

    Bits across(BlockId from, BlockId to, const Bits& later) const { return later | earliest(from, to); }

    static bool meet(Bits& into, const Bits& other) {
        const bool shrinks = !into.is_subset_of(other);
        into &= other;
        return shrinks;
    }

private:
    /// Needed after the edge, not there yet, and not to be had any sooner.
    Bits earliest(BlockId from, BlockId to) const {
        const Bits could_come_sooner = anticipated_.out[from] - local_.blocks[from].kill;
        return anticipated_.in[to] - available_.out[from] - could_come_sooner;
    }

    BlockId entry_;
    SetProblem local_;
    InAndOut anticipated_, available_;
    IdVector<BlockId, std::optional<Bits>> later_in_;
};

std::set<const Instruction*> find_redundant(const Function& function, const Graph& graph,
                                            const Expressions& expressions, const Placement& placement,
                                            Remarks& remarks) {
    std::set<const Instruction*> redundant;
    for (const BlockId block : graph.reverse_postorder()) {
        Bits deleted = placement.deleted(block);
        for (const Instruction& instruction : function[block].instructions) {
            const std::optional<std::size_t> number = expressions.computed_by(instruction);
            if (!number || !deleted[*number]) continue;
            deleted.reset(*number);
            if (ssa::is_pure(function, instruction)) {
                remarks.done(instruction.position, "every path now computes this before it gets here");
                redundant.insert(&instruction);
            } else {
                remarks.missed(instruction.position, "this division may fault, so it cannot move");
            }
        }
    }
    return redundant;
}

/// An edge out of a branch gets a block of its own.
void insert_on_edge(Function& function, BlockId from, BlockId to, const std::vector<Instruction>& code) {
    if (code.empty()) return;
    BlockId block = from;
    if (is<Branch>(function[from].terminator)) {
        block = function.add_block("edge");
        function[block].terminator = Jump{to, position_of(function[from].terminator)};
        ssa::retarget(function[from].terminator, to, block);
    }
    function[block].instructions.insert(function[block].instructions.end(), code.begin(), code.end());
}

}  // namespace

Changed lazy_code_motion(Function& function, Context& context) {
    const Graph graph(function);
    const Expressions expressions(function);
    if (is_too_large(function, graph, expressions.size(), context.remarks)) return Changed::no;

    const Placement placement(graph, function, expressions);
    const std::set<const Instruction*> redundant =
        find_redundant(function, graph, expressions, placement, context.remarks);
    const Temporaries temporaries = reuse_through_temporaries(function, expressions, redundant);

    for (const BlockId from : graph.reverse_postorder()) {
        for (const BlockId to : graph.successors(from)) {
            std::vector<Instruction> code;
            for_each_member(placement.inserted(from, to), [&](std::size_t number) {
                const Instruction& model = expressions[number];
                if (temporaries.contains(number))
                    code.push_back({temporaries.at(number), model.operation, model.position});
            });
            insert_on_edge(function, from, to, code);
        }
    }
    return changed_if(!redundant.empty());
}

}  // namespace cminus::tac
