// Makes the checks that `--bounds` asks for explicit (bounds checking).
//
//     a[i]      =>      a[checked(i, 10)]
//     a[3]      =>      a[3]
//
// Only a constant that is plainly inside its array goes without. Proving that other checks cannot fail is left to the
// optimiser.
#include "ir/typed/rebuild.hpp"
#include "passes/pass.hpp"

namespace cminus {
namespace typed {
namespace {

ExpressionId with_check(Builder<WithChecks> build, ExpressionId array, ExpressionId index) {
    const WithChecks& module = build.module;
    if (module.bounds == Bounds::none) return index;
    const bool checks_upper = module.bounds == Bounds::both;
    const auto* constant = get_if<Constant>(&module[index].node);
    const bool is_plainly_inside = constant && constant->value >= 0 &&
                                   (!checks_upper || constant->value < module.types.length(module[array].type));
    if (is_plainly_inside) return index;
    return build.expression(Checked{index, checks_upper ? build.length(array) : ExpressionId{}}, integer_type);
}

}  // namespace
}  // namespace typed

typed::WithChecks check_subscripts(typed::WithoutLogic source, Context& /*context*/) {
    using namespace typed;

    WithChecks module = rebuild<WithChecks>(std::move(source));
    for (const ExpressionId id : module.expressions.ids()) {
        const Builder build{module, module[id].position};
        if (const auto* element = get_if<Element>(&module[id].node)) {
            const Element checked{element->array, with_check(build, element->array, element->index)};
            module.expressions[id].node = checked;
        } else if (const auto* prefix = get_if<Prefix>(&module[id].node)) {
            const Prefix checked{prefix->array, with_check(build, prefix->array, prefix->last)};
            module.expressions[id].node = checked;
        }
    }
    module.bounds = Bounds::none;
    return module;
}

}  // namespace cminus
