#include "driver/fates.hpp"

#include <fmt/format.h>

#include "ir/ssa/traverse.hpp"
#include "support/options.hpp"
#include "support/suggest.hpp"
#include "support/text.hpp"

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

std::set<std::string> function_names(const Listing& listing) {
    std::set<std::string> names;
    for (const Listing::Line& line : listing.lines) {
        if (!line.function.empty()) names.insert(line.function);
    }
    return names;
}

void check_function_name(const std::string& function, const std::set<std::string>& known, const FunctionFates& fates) {
    if (function.empty() || known.contains(function)) return;
    if (const std::string fate = fates.of(function); !fate.empty()) {
        throw UsageError(fmt::format("no dump has a function '{}': it {}; --disable=remove-unused-functions keeps it",
                                     printable(function), fate));
    }
    const std::vector<std::string_view> names(known.begin(), known.end());
    throw UsageError(fmt::format("no dump has a function '{}'{}", printable(function), did_you_mean(function, names)));
}

}  // namespace cminus
