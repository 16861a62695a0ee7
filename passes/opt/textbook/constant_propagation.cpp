// Replaces a variable that is the same constant on every path (constant propagation, after Kildall).
//
//     left:  k = 2                       left:  k = 2
//     right: k = add 1, 1         =>     right: k = 2
//     join:  x = mul k, 5                join:  x = 10
//            branch gt x, 0 -> a, b             jump a
//
// The fact at each point is a table of the variables that are known to be constant. Unlike `propagate-constants`, it
// believes that both ways of every branch can be taken until it has finished.
#include <map>

#include "ir/ssa/fold.hpp"
#include "passes/opt/textbook/size_limit.hpp"

namespace cminus::tac {
namespace {

using Constants = std::map<ValueId, Operand>;

template <class Reader>
void substitute(const Constants& known, Reader& reader) {
    for_each_operand(reader, [&](Operand& operand) {
        if (known.contains(value_of(operand))) operand = known.at(value_of(operand));
    });
}

/// Gives the instruction as it is with the constants put in and folded, and notes what it assigns.
Instruction execute(const Function& function, Instruction instruction, Constants& known) {
    substitute(known, instruction);
    known.erase(instruction.result);
    if (const std::optional<Operand> constant = ssa::fold(function, instruction)) {
        instruction.operation = Copy{*constant};
        known[instruction.result] = *constant;
    }
    return instruction;
}

struct ConstantFlow {
    using Fact = Constants;
    static constexpr Direction direction = Direction::forward;

    const Function& function;

    std::optional<Constants> initial(BlockId block) const {
        return block == function.entry() ? std::optional(Constants{}) : std::nullopt;
    }

    Constants transfer(BlockId block, Constants known) const {
        for (const Instruction& instruction : function[block].instructions) execute(function, instruction, known);
        return known;
    }

    static Constants across(BlockId /*from*/, BlockId /*to*/, Constants known) { return known; }

    /// Keeps what both agree on.
    static bool meet(Constants& ours, const Constants& theirs) {
        const auto is_disputed = [&](const auto& entry) {
            return !theirs.contains(entry.first) || theirs.at(entry.first) != entry.second;
        };
        return std::erase_if(ours, is_disputed) > 0;
    }
};

void fold_branch(Terminator& terminator) {
    const auto* branch = get_if<Branch>(&terminator);
    if (!branch || !is<Integer>(branch->left) || !is<Integer>(branch->right)) return;
    const bool is_taken = holds(branch->relation, *constant_of(branch->left), *constant_of(branch->right));
    terminator = Jump{is_taken ? branch->if_true : branch->if_false, branch->position};
}

}  // namespace

Changed constant_propagation(Function& function, Context& context) {
    constexpr std::size_t bits_for_an_entry = 32;  // Really more, but few variables are constant.
    const Graph graph(function);
    if (is_too_large(function, graph, bits_for_an_entry * function.values.size(), context.remarks)) return Changed::no;
    auto at_start = solve(graph, ConstantFlow{function});

    Changed changed = Changed::no;
    const auto replace = [&](auto& old, const auto& simpler, Position position) {
        if (simpler == old) return;
        context.remarks.done(position, "this has a constant operand");
        old = simpler;
        changed = Changed::yes;
    };
    for (const BlockId block : graph.reverse_postorder()) {
        Constants& known = *at_start[block];
        for (Instruction& instruction : function[block].instructions) {
            replace(instruction, execute(function, instruction, known), instruction.position);
        }
        Terminator end = function[block].terminator;
        substitute(known, end);
        fold_branch(end);
        replace(function[block].terminator, end, position_of(end));
    }

    const Graph decided(function);
    const std::size_t dropped = std::erase_if(function.order, [&](BlockId block) { return !decided.reachable(block); });
    return dropped > 0 ? Changed::yes : changed;
}

}  // namespace cminus::tac
