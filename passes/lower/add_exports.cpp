// Gives each function that C may call a wrapper, which takes the parameters that C passes.
//
//     sum(a[], a.length) ...       =>      sum(a[], a.length) ...
//                                          export.sum(a[]): return sum(a, 2147483647);
//
// C does not say how long an array is, so its upper bound goes unchecked, unless the language has C pass the length.
// The optimiser leaves a wrapper's parameters alone, and may do as it likes with the function behind it.
#include "ir/tac/tac.hpp"
#include "ir/typed/build.hpp"
#include "passes/pass.hpp"

namespace cminus::hosted {
namespace {

void add_wrapper(typed::WithChecks& module, FunctionId id) {
    using namespace typed;
    const Function inner = module[id];
    Builder build{module, inner.position};
    Function wrapper{.name = tac::wrapper_name(inner.name),
                     .result = inner.result,
                     .position = inner.position,
                     .end = inner.position};
    runtime::Import declaration{inner.name};
    if (inner.result != void_type) declaration.result = module.types.scalar(inner.result);
    const auto take = [&](const std::string& name, TypeId type) {
        wrapper.parameters.push_back(build.variable(name, type, Storage::parameter));
        declaration.parameters.push_back({module.types.scalar(type), is_array(type)});
        return wrapper.parameters.back();
    };

    std::vector<ExpressionId> arguments;
    while (arguments.size() < inner.parameters.size()) {
        const Variable parameter = module.variables[inner.parameters[arguments.size()]];
        arguments.push_back(build.use(take(parameter.name, parameter.type)));
        const VariableId count =
            module.is_counted_for_c(parameter.type) ? take(parameter.name + ".length", integer_type) : VariableId{};
        if (!parameter.length) continue;
        arguments.push_back(count ? build.use(count) : build.integer(runtime::largest_word(module.machine.word_bits)));
    }
    const ExpressionId call = build.expression(Call{id, std::move(arguments)}, inner.result);
    wrapper.body = inner.result == void_type ? build.statement(Evaluate{call}) : build.statement(Return{call});
    module.functions.add(std::move(wrapper));
    module.exports.push_back(std::move(declaration));
}

}  // namespace

Changed add_exports(typed::WithChecks& module, Context& context) {
    if (module.entry && !context.output.exports) return Changed::no;
    for (const FunctionId id : module.functions.ids()) {
        const bool is_ours = module[id].name.find('.') != std::string::npos;
        if (id != module.entry && !is_ours) add_wrapper(module, id);
    }
    if (!module.entry) {
        const typed::StatementId nothing = typed::Builder{module, {}}.block({});
        module.entry = module.functions.add({std::string(tac::no_main), typed::void_type, {}, {}, nothing});
    }
    return Changed::yes;
}

}  // namespace cminus::hosted
