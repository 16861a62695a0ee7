// The expressions of a function, and the two data-flow problems about them. An expression is an arithmetic operation, a
// comparison or a conversion, with its operands. As in the textbook, two are the same only if they are written alike.
#pragma once

#include <map>
#include <ranges>
#include <tuple>
#include <vector>

#include "ir/analysis/gen_kill.hpp"
#include "ir/ssa/traverse.hpp"

namespace cminus::tac {

/// The kind of instruction, its operator, and its two operands.
using ExpressionKey = std::tuple<std::size_t, int, std::pair<std::size_t, Word>, std::pair<std::size_t, Word>>;

/// None if the operation is no expression.
std::optional<ExpressionKey> key_of_expression(const Operation& operation);

/// The same, but `j + i` gets the key of `i + j`.
std::optional<ExpressionKey> commuted_key(const Operation& operation);

/// Numbers them in the order in which they first appear.
class Expressions {
public:
    template <class BlockType>
    explicit Expressions(const FunctionOf<BlockType>& function) : reading_(function.values.size()) {
        for (const BlockId block : function.order) {
            for (const Instruction& instruction : function[block].instructions) add(instruction);
        }
    }

    std::size_t size() const { return examples_.size(); }
    /// The first instruction that computes it.
    const Instruction& operator[](std::size_t number) const { return examples_[number]; }
    std::optional<std::size_t> computed_by(const Instruction& instruction) const;

    void generate(const Instruction& instruction, GenKill& sets) const;
    /// Assigning a value spoils every expression that reads it. `assigned` may be none.
    void kill(ValueId assigned, GenKill& sets) const;

private:
    void add(const Instruction& instruction);

    std::vector<Instruction> examples_;
    std::map<ExpressionKey, std::size_t> numbers_;
    IdVector<ValueId, std::vector<std::size_t>> reading_;
};

/// An expression is available where every path has computed it, and has not changed an operand since.
template <class BlockType>
SetProblem available_expressions(const Graph& graph, const FunctionOf<BlockType>& function,
                                 const Expressions& expressions) {
    SetProblem problem(graph, Direction::forward, Paths::all, expressions.size());
    problem.boundary[graph.entry()].emplace(expressions.size());
    for (const BlockId block : graph.reverse_postorder()) {
        GenKill& sets = problem.blocks[block];
        for (const ssa::Phi& phi : phis_of(function[block])) expressions.kill(phi.result, sets);
        for (const Instruction& instruction : function[block].instructions) {
            expressions.generate(instruction, sets);
            expressions.kill(instruction.result, sets);
        }
        sets.kill -= sets.gen;
    }
    return problem;
}

/// The blocks that leave the function, and those in which it is stuck for ever.
std::vector<BlockId> final_blocks(const Graph& graph);

/// An expression is very busy, or anticipated, where every path will compute it before it changes an operand. None is
/// taken to be so after a block from which the function can never return.
template <class BlockType>
SetProblem very_busy_expressions(const Graph& graph, const FunctionOf<BlockType>& function,
                                 const Expressions& expressions) {
    SetProblem problem(graph, Direction::backward, Paths::all, expressions.size());
    for (const BlockId block : final_blocks(graph)) problem.boundary[block].emplace(expressions.size());
    for (const BlockId block : graph.reverse_postorder()) {
        GenKill& sets = problem.blocks[block];
        for (const Instruction& instruction : std::views::reverse(function[block].instructions)) {
            expressions.kill(instruction.result, sets);
            expressions.generate(instruction, sets);
        }
        for (const ssa::Phi& phi : phis_of(function[block])) expressions.kill(phi.result, sets);
    }
    return problem;
}

}  // namespace cminus::tac
