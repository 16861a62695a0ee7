// Reuses an expression that every path has computed (global common subexpression elimination).
//
//     left:  x = add a, b              left:  kept = add a, b
//     right: y = add a, b       =>            x = kept
//     join:  z = add a, b              right: kept = add a, b
//                                             y = kept
//                                      join:  z = kept
//
// `--show=available-expressions` shows what it goes by. The copies are left to `copy-propagation`.
#include "passes/edit/expression_temporaries.hpp"
#include "passes/opt/textbook/size_limit.hpp"

namespace cminus::tac {

Changed common_subexpressions(Function& function, Context& context) {
    const Graph graph(function);
    const Expressions expressions(function);
    if (is_too_large(function, graph, expressions.size(), context.remarks)) return Changed::no;
    const InAndOut available = solve_sets(graph, available_expressions(graph, function, expressions));

    std::set<const Instruction*> redundant;
    for (const BlockId block : graph.reverse_postorder()) {
        GenKill now = GenKill::starting_with(available.in[block]);
        for (const Instruction& instruction : function[block].instructions) {
            const std::optional<std::size_t> number = expressions.computed_by(instruction);
            if (number && now.gen[*number]) {
                context.remarks.done(instruction.position, "every path has computed this already");
                redundant.insert(&instruction);
            }
            expressions.generate(instruction, now);
            expressions.kill(instruction.result, now);
        }
    }
    reuse_through_temporaries(function, expressions, redundant);
    return changed_if(!redundant.empty());
}

}  // namespace cminus::tac
