// Reuses the result of a pure function that was already called with the same arguments (value numbering, for calls).
//
//     a = call gcd(x, y)      =>      a = call gcd(x, y)
//     b = call gcd(x, y)              b = a
//
// The earlier call must dominate the later one. A call that is the same in every iteration of a loop is left to
// `hoist-invariants`.
#include <map>

#include "ir/analysis/dominators.hpp"
#include "ir/analysis/purity.hpp"
#include "ir/ssa/definitions.hpp"
#include "passes/pass.hpp"

namespace cminus::ssa {
namespace {

using CallKey = std::pair<FunctionId, std::vector<std::pair<std::size_t, Word>>>;

Changed reuse_calls_in(Function& function, const IdVector<FunctionId, bool>& is_pure_function, Remarks& remarks) {
    const Dominators dominators{Graph(function)};
    const Definitions definitions(function);
    std::map<CallKey, std::pair<BlockId, ValueId>> seen;
    Changed changed = Changed::no;
    for (const BlockId block : dominators.preorder()) {
        for (Instruction& instruction : function[block].instructions) {
            const auto* call = get_if<Call>(&instruction.operation);
            if (!call || !instruction.result) continue;
            CallKey key{call->callee, {}};
            for (Operand argument : call->arguments) {
                definitions.skip_copies(argument);
                key.second.push_back(key_of(argument));
            }
            auto& [first_block, first_result] = seen[key];
            if (!first_block || !dominators.dominates(first_block, block)) {
                first_block = block;
                first_result = instruction.result;
            } else if (is_pure_function[call->callee]) {
                remarks.done(instruction.position, "this call was already made");
                instruction.operation = Copy{first_result};
                changed = Changed::yes;
            } else {
                remarks.missed(instruction.position, "this call was already made, but its function is not pure");
            }
        }
    }
    return changed;
}

}  // namespace

Changed reuse_calls(Module& module, Context& context) {
    const CallGraph calls(module);
    const IdVector<FunctionId, bool> pure = find_pure_functions(module, calls);
    Changed changed = Changed::no;
    for (const FunctionId id : module.functions.ids()) {
        Function& function = module.functions[id];
        if (calls.callees(id).size() < 2 || !context.may_keep_values(function.name, function.position)) continue;
        changed |= reuse_calls_in(function, pure, context.remarks);
    }
    return changed;
}

}  // namespace cminus::ssa
