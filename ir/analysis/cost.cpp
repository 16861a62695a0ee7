#include "ir/analysis/cost.hpp"
#include "ir/analysis/frequencies.hpp"

namespace cminus::ssa {
namespace {

constexpr double runs_per_recursion = 16, most_runs = 1e30;

int size_of_operation(const Operation& operation, const Costs& costs) {
    const auto of_operand = [&](const Operand& operand) { return is<ValueId>(operand) ? 0 : costs.constant_operand; };
    const auto of_address = [&](const Address& address) {
        return is<GlobalId>(address.base) ? 0 : costs.address_not_fixed;
    };
    if (is<Copy>(operation)) return 0;
    return 1 + match(
                   operation,
                   [&](const Binary& binary) {
                       if (binary.op == Arithmetic::add) return 0;
                       return (binary.op == Arithmetic::rem ? costs.remainder : 0) + of_operand(binary.left) +
                              of_operand(binary.right);
                   },
                   [&](const Compare&) { return costs.comparison_as_value; },
                   [&](const Load& load) { return of_address(load.address); },
                   [&](const Store& store) { return of_address(store.address) + of_operand(store.value); },
                   [&](const CheckLower&) { return costs.lower_check; },
                   [&](const CheckUpper&) { return costs.upper_check; },
                   [&](const OneOf<Call, CallImport> auto& call) {
                       return costs.call + static_cast<int>(call.arguments.size());
                   },
                   [&](const Write& write) { return of_operand(write.value); },
                   [](const OneOf<Copy, Convert, Read, ArgumentCount, Argument> auto&) { return 0; });
}

/// The callers do not tell how deep a recursion goes. A profile does.
double runs_of_recursive(const Function& function, double from_callers) {
    if (!function.calls) return from_callers * runs_per_recursion;
    return std::max(from_callers, static_cast<double>(*function.calls));
}

}  // namespace

int size_of(const Block& block, const Costs& costs) {
    int size = match(
        block.terminator,
        [&](const Branch& branch) { return 1 + (constant_of(branch.right) == 0 ? 0 : costs.branch_on_two_values); },
        [](const Jump&) { return 0; }, [](const OneOf<Return, Exit> auto&) { return 1; });
    for (const Instruction& instruction : block.instructions) size += size_of_operation(instruction.operation, costs);
    return size + static_cast<int>(block.phis.size() + 1) / 2;  // About half of all phis become a move.
}

int size_of(const Function& function, std::span<const BlockId> blocks, const Costs& costs) {
    int size = 0;
    for (const BlockId block : blocks) size += size_of(function[block], costs);
    return size;
}

IdVector<BlockId, double> estimate_runs(const Function& function, const ControlFlow& flow) {
    const Frequencies frequencies(flow.graph, flow.loops, [&](BlockId block) {
        const auto& branch = get<Branch>(function[block].terminator);
        BranchFacts facts{.relation = branch.relation, .counts = branch.counts};
        if (branch.likelihood != Likelihood::unknown) facts.expected = branch.likelihood == Likelihood::likely;
        return facts;
    });
    IdVector<BlockId, double> runs(function.blocks.size());
    for (const BlockId block : flow.graph.reverse_postorder()) runs[block] = frequencies.of_block(block);
    return runs;
}

IdVector<FunctionId, IdVector<BlockId, double>> estimate_runs(const Module& module, const CallGraph& calls) {
    return estimate_runs(module, calls, loop_nests(module));
}

IdVector<FunctionId, IdVector<BlockId, double>> estimate_runs(const Module& module, const CallGraph& calls,
                                                              const IdVector<FunctionId, LoopNest>& nests) {
    IdVector<FunctionId, IdVector<BlockId, double>> runs(module.functions.size());
    IdVector<FunctionId, double> entries(module.functions.size());
    for (const FunctionId id : module.functions.ids()) entries[id] = module.is_root(id) ? 1 : 0;
    for (const FunctionId id : calls.top_down()) {
        const Function& function = module.functions[id];
        runs[id] = estimate_runs(function, nests[id]);
        const double from_callers = std::min(entries[id], most_runs);
        const double scale = calls.recursive(id) ? runs_of_recursive(function, from_callers) : from_callers;
        for (const BlockId block : function.order) {
            runs[id][block] *= scale;
            for (const Instruction& instruction : function[block].instructions) {
                if (const auto* call = get_if<Call>(&instruction.operation)) entries[call->callee] += runs[id][block];
            }
        }
    }
    return runs;
}

}  // namespace cminus::ssa
