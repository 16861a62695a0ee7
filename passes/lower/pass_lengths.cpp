// Gives every array parameter a second one that holds its length, and every call the arguments for those.
//
//     int sum(int a[]) ...  sum(table)      =>      int sum(int a[], int a.length) ...  sum(table, 10)
//
// This is done only in a program that needs them: one whose upper bounds are checked, that asks for a length, or that
// hands an array to C. SysY's library does without.

#include <algorithm>
#include <utility>
#include <vector>

#include "ir/typed/build.hpp"
#include "passes/pass.hpp"

namespace cminus {
namespace {

bool needs_lengths(const typed::WithoutLogic& module) {
    const auto copies_an_array = [](const runtime::Import& import) {
        return import.library == runtime::Library::c &&
               std::ranges::any_of(import.parameters, &runtime::Import::Parameter::array);
    };
    const auto is_length = [](const auto& expression) { return is<typed::Length>(expression.node); };
    return module.bounds == Bounds::both || std::ranges::any_of(module.imports, copies_an_array) ||
           std::ranges::any_of(module.expressions, is_length);
}

Changed add_length_parameters(typed::WithoutLogic& module, typed::Function& function) {
    const std::vector<typed::VariableId> written = std::exchange(function.parameters, {});
    for (const typed::VariableId parameter : written) {
        function.parameters.push_back(parameter);
        if (!is_array(module[parameter].type)) continue;
        typed::Variable length = module[parameter];
        length.name += ".length";
        length.type = typed::integer_type;
        function.parameters.push_back(module.variables.add(std::move(length)));
        module.variables[parameter].length = function.parameters.back();
    }
    return changed_if(function.parameters.size() > written.size());
}

void add_length_arguments(typed::WithoutLogic& module, typed::ExpressionId call) {
    const auto arguments_of_call = [&]() -> auto& { return get<typed::Call>(module.expressions[call].node).arguments; };
    typed::Builder build{module, module[call].position};
    std::vector<typed::ExpressionId> arguments;
    for (const typed::ExpressionId argument : std::exchange(arguments_of_call(), {})) {
        arguments.push_back(argument);
        if (is_array(module[argument].type)) arguments.push_back(build.length(argument));
    }
    arguments_of_call() = std::move(arguments);
}

}  // namespace

Changed pass_lengths(typed::WithoutLogic& module, Context&) {
    if (!needs_lengths(module)) return Changed::no;
    module.passes_lengths = true;
    Changed changed = Changed::no;
    for (typed::Function& function : module.functions) changed |= add_length_parameters(module, function);
    if (changed == Changed::no) return changed;
    for (const typed::ExpressionId id : module.expressions.ids()) {
        if (is<typed::Call>(module[id].node)) add_length_arguments(module, id);
    }
    return changed;
}

}  // namespace cminus
