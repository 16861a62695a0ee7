#include "driver/fates.hpp"

#include <fmt/format.h>

#include "ir/ssa/traverse.hpp"

namespace cminus {
namespace {

/// Every function, with the number of places that call it.
std::map<std::string, int> count_calls(const ssa::Module& module) {
    std::map<std::string, int> calls;
    for (const ssa::Function& function : module.functions) {
        calls.try_emplace(function.name);
        ssa::for_each_instruction(function, [&](const ssa::Instruction& instruction) {
            if (const auto* call = get_if<ssa::Call>(&instruction.operation))
                ++calls[module.functions[call->callee].name];
        });
    }
    return calls;
}

}  // namespace

void FunctionFates::after(const PassResult& result) {
    const auto* module = get_if<ssa::Module>(&result.ir.module);
    if (!module) return;
    const std::map<std::string, int> present = count_calls(*module);
    for (const auto& [function, calls] : present) {
        Fate& fate = fates_[function];
        if (calls < fate.calls && result.step.name.starts_with("inline")) fate.inlined_by = result.step.label();
        fate.calls = calls;
    }
    for (auto& [function, fate] : fates_) {
        if (!present.contains(function) && fate.removed_by.empty()) fate.removed_by = result.step.label();
    }
}

std::string FunctionFates::of(const std::string& function) const {
    const auto found = fates_.find(function);
    if (found == fates_.end() || found->second.removed_by.empty()) return "";
    const Fate& fate = found->second;
    if (fate.inlined_by.empty()) return fmt::format("was removed by '{}', as nothing calls it", fate.removed_by);
    return fmt::format("was inlined by '{}', and then removed by '{}'", fate.inlined_by, fate.removed_by);
}

}  // namespace cminus
