// Who calls whom, with the cycles found by Tarjan's algorithm for strongly connected components.
#pragma once

#include <span>
#include <vector>

#include "ir/tac/tac.hpp"

namespace cminus {

class CallGraph {
public:
    /// `callees` has one entry for each call, repeats included.
    explicit CallGraph(IdVector<FunctionId, std::vector<FunctionId>> callees);

    template <class Block>
    explicit CallGraph(const tac::ModuleOf<Block>& module) : CallGraph(callees_of(module)) {}

    const std::vector<FunctionId>& callees(FunctionId caller) const { return callees_[caller]; }
    std::size_t call_count(FunctionId callee) const { return call_count_[callee]; }
    /// Whether it can be active twice at once.
    bool recursive(FunctionId function) const { return recursive_[function]; }
    /// Whether it is recursive, or calls such a function through any chain.
    bool reaches_recursion(FunctionId function) const { return reaches_recursion_[function]; }
    bool in_one_cycle(FunctionId a, FunctionId b) const { return component_[a] == component_[b]; }

    /// Callees before their callers, and the members of a cycle side by side.
    const std::vector<FunctionId>& bottom_up() const { return bottom_up_; }
    /// The same, cut into its cycles. A function that is in none stands alone.
    std::vector<std::span<const FunctionId>> cycles_bottom_up() const;
    std::vector<FunctionId> top_down() const { return {bottom_up_.rbegin(), bottom_up_.rend()}; }
    IdVector<FunctionId, bool> reachable_from(std::vector<FunctionId> roots) const;

private:
    template <class Block>
    static IdVector<FunctionId, std::vector<FunctionId>> callees_of(const tac::ModuleOf<Block>& module) {
        IdVector<FunctionId, std::vector<FunctionId>> callees(module.functions.size());
        for (const FunctionId caller : module.functions.ids()) {
            const auto& function = module.functions[caller];
            for (const BlockId block : function.order) {
                for (const tac::Instruction& instruction : function[block].instructions) {
                    if (const auto* call = get_if<tac::Call>(&instruction.operation)) {
                        callees[caller].push_back(call->callee);
                    }
                }
            }
        }
        return callees;
    }

    void find_components();

    IdVector<FunctionId, std::vector<FunctionId>> callees_;
    IdVector<FunctionId, std::size_t> call_count_;
    IdVector<FunctionId, FunctionId> component_;
    IdVector<FunctionId, bool> recursive_, reaches_recursion_;
    std::vector<FunctionId> bottom_up_;
};

}  // namespace cminus
