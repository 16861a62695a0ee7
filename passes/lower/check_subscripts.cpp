// Makes the checks that `--bounds` asks for explicit (bounds checking).
//
//     a[i]      =>      a[checked(i, 10)]
//     a[3]      =>      a[3]
//
// Only a constant that is plainly inside its array goes without. Proving that other checks cannot fail is left to the
// optimiser. Where a negative subscript is no fault, but ends the program with a message, that is ordinary code:
//
//     a[i]      =>      a[(t = i) < 0 ? stop("...") : t]
#include "ir/typed/rebuild.hpp"
#include "passes/edit/temporaries.hpp"
#include "passes/pass.hpp"

namespace cminus {
namespace typed {
namespace {

ExpressionId stop_if_negative(Builder<WithChecks> build, ExpressionId index) {
    const Kept kept = keep(build, index);
    const ExpressionId is_negative = build.compare(tac::Relation::lt, kept.first, build.integer(0));
    const ExpressionId message = build.constant(string_type, build.module.negative_subscript_message);
    const ExpressionId stop = build.expression(Stop{message}, integer_type);
    return build.expression(Choice{{{is_negative, stop}}, kept.again}, integer_type);
}

ExpressionId with_check(Builder<WithChecks> build, ExpressionId array, ExpressionId index) {
    const WithChecks& module = build.module;
    if (module.bounds == Bounds::none || module.types.is_unchecked(module[array].type)) return index;
    const bool checks_upper = module.bounds == Bounds::both;
    const auto* constant = get_if<Constant>(&module[index].node);
    const bool is_plainly_inside = constant && constant->value >= 0 &&
                                   (!checks_upper || constant->value < module.types.length(module[array].type));
    if (is_plainly_inside) return index;
    if (module.negative_subscript_message) {
        index = stop_if_negative(build, index);
        if (!checks_upper) return index;
    }
    return build.expression(Checked{index, checks_upper ? build.length(array) : ExpressionId{}}, integer_type);
}

}  // namespace
}  // namespace typed

typed::WithChecks check_subscripts(typed::WithoutLengths source, Context& /*context*/) {
    using namespace typed;
    const std::size_t old_variables = source.variables.size();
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
    list_temporaries(module, old_variables);
    module.bounds = Bounds::none;
    return module;
}

}  // namespace cminus
