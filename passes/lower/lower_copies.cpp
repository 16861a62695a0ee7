// Removes the assignment of one array to another.
//
//     a[f()] = b      =>      (array.copy(t = a[f()], b), t)
//
// Such a function is generated once for each type of array. That for an array of arrays calls the one for its rows.
//
//     i = 0;
//     while (i < 10) { to[i] = from[i]; i = i + 1; }
#include <map>
#include <string>

#include "ir/typed/rebuild.hpp"
#include "passes/edit/temporaries.hpp"
#include "passes/pass.hpp"

namespace cminus {
namespace typed {
namespace {

class CopyFunctions {
public:
    /// A call that copies an array of this type.
    ExpressionId call(Builder<WithoutCopies> build, TypeId array, ExpressionId to, ExpressionId from) {
        if (!made_.contains(array)) {
            const FunctionId function = generate(build.module, array);
            made_[array] = function;
        }
        return build.expression(Call{made_[array], {to, from}}, void_type);
    }

private:
    FunctionId generate(WithoutCopies& module, TypeId array) {
        Builder build{module, {}};
        const TypeId element = module.types.element(array);
        const VariableId to = build.variable("to", module.types.array_of(element, 0), Storage::parameter);
        const VariableId from = build.variable("from", module[to].type, Storage::parameter);
        const VariableId i = build.variable("i", integer_type, Storage::local);

        const ExpressionId target = build.element(build.use(to), build.use(i));
        const ExpressionId source = build.element(build.use(from), build.use(i));
        const StatementId copy_one = is_array(element) ? build.statement(Evaluate{call(build, element, target, source)})
                                                       : build.assign(target, source);
        const StatementId step =
            build.assign(build.use(i), build.arithmetic(tac::Arithmetic::add, build.use(i), build.integer(1)));
        const ExpressionId is_inside =
            build.compare(tac::Relation::lt, build.use(i), build.integer(module.types.length(array)));
        const StatementId body = build.block(
            {build.statement(Declare{i, true}), build.statement(While{is_inside, build.block({copy_one, step})})});

        const std::string name = made_.empty() ? "array.copy" : "array.copy." + std::to_string(made_.size());
        return module.functions.add({name, void_type, {to, from}, {i}, body});
    }

    std::map<TypeId, FunctionId> made_;
};

}  // namespace
}  // namespace typed

typed::WithoutCopies lower_copies(typed::WithEntry source, Context& /*context*/) {
    using namespace typed;
    const std::size_t old_variables = source.variables.size();
    CopyFunctions functions;
    auto module = rebuild<WithoutCopies>(std::move(source), [&](const CopyArray& copy, Builder<WithoutCopies> build) {
        const TypeId array = build.module[copy.target].type;
        const Kept target = keep(build, copy.target);
        return Sequence{functions.call(build, array, target.first, copy.value), target.again};
    });
    list_temporaries(module, old_variables);
    return module;
}

}  // namespace cminus
