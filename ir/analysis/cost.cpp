#include "ir/analysis/cost.hpp"

#include <cmath>
#include <set>

#include "passes/edit/edit.hpp"
#include "passes/edit/repair.hpp"

namespace cminus::ssa {
namespace {

constexpr double runs_per_loop = 8, runs_per_recursion = 16, unlikely_share = 1.0 / 1024, most_runs = 1e30;

int size_of_operation(const Operation& operation) {
    const auto constants = [](const Operand& operand) { return is<ValueId>(operand) ? 0 : 1; };
    return match(
        operation, [](const Copy&) { return 0; },
        [&](const Binary& binary) {
            if (binary.op == Arithmetic::add) return 1;
            return (binary.op == Arithmetic::rem ? 3 : 1) + constants(binary.left) + constants(binary.right);
        },
        [](const Compare&) { return 5; }, [](const Load& load) { return is<GlobalId>(load.address.base) ? 1 : 2; },
        [&](const Store& store) { return (is<GlobalId>(store.address.base) ? 1 : 2) + constants(store.value); },
        [](const CheckLower&) { return 2; }, [](const CheckUpper&) { return 3; },
        [](const OneOf<Call, CallImport> auto& call) { return 4 + static_cast<int>(call.arguments.size()); },
        [&](const Write& write) { return 1 + constants(write.value); },
        [](const OneOf<Convert, Read, ArgumentCount, Argument> auto&) { return 1; });
}

}  // namespace

int size_of(const Block& block) {
    int size = match(
        block.terminator, [](const Branch& branch) { return constant_of(branch.right) == 0 ? 1 : 3; },
        [](const Jump&) { return 0; }, [](const OneOf<Return, Exit> auto&) { return 1; });
    for (const Instruction& instruction : block.instructions) size += size_of_operation(instruction.operation);
    return size + static_cast<int>(block.phis.size() + 1) / 2;
}

int size_of(const Function& function, std::span<const BlockId> blocks) {
    int size = 0;
    for (const BlockId block : blocks) size += size_of(function[block]);
    return size;
}

IdVector<BlockId, double> estimate_runs(const Function& function, const ControlFlow& flow) {
    // First the chance of reaching each block along its likeliest path.
    IdVector<BlockId, double> runs(function.blocks.size());
    runs[function.entry()] = 1;
    for (const BlockId block : flow.graph.reverse_postorder()) {
        const auto* branch = get_if<Branch>(&function[block].terminator);
        for (const BlockId to : flow.graph.successors(block)) {
            const bool rare =
                branch && branch->likelihood == (to == branch->if_true ? Likelihood::unlikely : Likelihood::likely);
            runs[to] = std::max(runs[to], runs[block] * (rare ? unlikely_share : 1));
        }
    }
    for (const BlockId block : function.order) {
        runs[block] *= std::min(std::pow(runs_per_loop, flow.loops.depth(block)), most_runs);
    }
    return runs;
}

IdVector<FunctionId, IdVector<BlockId, double>> estimate_runs(const Module& module, const CallGraph& calls) {
    IdVector<FunctionId, IdVector<BlockId, double>> runs(module.functions.size());
    IdVector<FunctionId, double> entries(module.functions.size());
    entries[module.entry] = 1;
    for (const FunctionId id : calls.top_down()) {
        const Function& function = module.functions[id];
        runs[id] = estimate_runs(function, ControlFlow(function));
        const double scale = std::min(entries[id], most_runs) * (calls.recursive(id) ? runs_per_recursion : 1);
        for (const BlockId block : function.order) {
            runs[id][block] *= scale;
            for (const Instruction& instruction : function[block].instructions) {
                if (const auto* call = get_if<Call>(&instruction.operation)) entries[call->callee] += runs[id][block];
            }
        }
    }
    return runs;
}

bool copy_hot_loops(Module& module, const std::function<bool(Function&, const LoopNest&, const HotLoop&)>& copy) {
    const IdVector<FunctionId, LoopNest> nests = shape_loops(module);
    std::vector<HotLoop> best_first;
    const auto runs = estimate_runs(module, CallGraph(module));
    for (const FunctionId function : module.functions.ids()) {
        const LoopNest& nest = nests[function];
        for (const LoopId id : nest.loops.ids()) {
            const Loop& loop = nest.loops[id];
            const double entered = runs[function][loop.header];
            if (!loop.innermost() || entered < runs[function][module.functions[function].entry()] || entered == 0)
                continue;
            const int size = 1 + size_of(module.functions[function], nest.loops.blocks(id));
            best_first.push_back({function, id, size, entered});
        }
    }
    std::ranges::stable_sort(best_first, std::greater(), &HotLoop::runs_per_instruction);

    std::set<FunctionId> changed;
    for (const HotLoop& hot : best_first) {
        if (copy(module.functions[hot.function], nests[hot.function], hot)) changed.insert(hot.function);
    }
    for (const FunctionId function : changed) {
        repair(module.functions[function]);
        forward_copies(module.functions[function]);
    }
    return !changed.empty() || std::ranges::any_of(nests, &LoopNest::reshaped);
}

}  // namespace cminus::ssa
