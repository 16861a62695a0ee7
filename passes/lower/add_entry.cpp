// Gives a program whose `main` takes `argc` and `argv` a function to start in, which has no parameters.
//
//     main(argc, argv) ...    =>    count = argument-count;
//                                   for (i = 0; i < count; i++) program.arguments[i] = argument(i);
//                                   return main(count, program.arguments);

#include <vector>

#include "ir/typed/rebuild.hpp"
#include "passes/pass.hpp"

namespace cminus {

typed::WithEntry add_entry(typed::WithChecks source, Context& /*context*/) {
    using namespace typed;
    WithEntry module = rebuild<WithEntry>(std::move(source));
    const Function main = module[module.entry];
    if (main.parameters.empty()) return module;

    Builder build{module, main.position};
    const VariableId strings = build.variable(
        "program.arguments", module.types.array_of(string_type, runtime::max_arguments), Storage::global);
    const VariableId count = build.variable("count", integer_type, Storage::local);
    const VariableId i = build.variable("i", integer_type, Storage::local);
    module.globals.push_back({strings});

    const StatementId fetch =
        build.block({build.assign(build.element(build.use(strings), build.use(i)),
                                  build.expression(Argument{build.use(i)}, string_type)),
                     build.statement(Evaluate{build.expression(Increment{build.use(i), 1}, integer_type)})});
    std::vector arguments{build.use(count), build.use(strings)};
    if (module[main.parameters[1]].length) arguments.push_back(build.use(count));
    const ExpressionId call = build.expression(Call{module.entry, std::move(arguments)}, main.result);

    const StatementId body =
        build.block({build.statement(Declare{count, false}),
                     build.assign(build.use(count), build.expression(ArgumentCount{}, integer_type)),
                     build.statement(Declare{i, true}),
                     build.statement(While{build.compare(tac::Relation::lt, build.use(i), build.use(count)), fetch}),
                     main.result == void_type ? build.statement(Evaluate{call}) : build.statement(Return{call})});
    module.entry =
        module.functions.add({"program.start", main.result, {}, {count, i}, body, main.position, main.position});
    return module;
}

}  // namespace cminus
