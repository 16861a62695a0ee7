#include "driver/some_functions.hpp"

#include <algorithm>

#include "ir/numbered.hpp"

namespace cminus {
namespace {

template <class Module>
concept HasFlatFunctions = OneOf<Module, tac::Module, ssa::Module> || mir::AnyModule<Module>;

}  // namespace

std::vector<std::string> names_of_functions(const AnyIr& ir) {
    std::vector<std::string> names;
    const AnyIr numbered = with_repeats_numbered(ir);
    match(
        numbered.module,
        [&](const HasFlatFunctions auto& module) {
            for (const auto& function : module.functions) names.push_back(function.name);
        },
        [](const auto&) {});
    return names;
}

bool restore_functions_after(std::string_view last, const AnyIr& before, AnyIr& after) {
    const std::vector<std::string> names = names_of_functions(before);
    const auto kept = static_cast<std::size_t>(std::ranges::find(names, last) - names.begin()) + 1;
    if (kept > names.size() || before.type() != after.type() || names != names_of_functions(after)) return false;
    match(
        before.module,
        [&]<HasFlatFunctions Module>(const Module& old) {
            for (std::size_t i = kept; i < names.size(); ++i)
                get<Module>(after.module).functions[FunctionId(i)] = old.functions[FunctionId(i)];
        },
        [](const auto&) {});
    return true;
}

}  // namespace cminus
