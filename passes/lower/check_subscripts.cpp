// Makes the checks that `--bounds` asks for explicit, by wrapping each subscript in a `checked` node. Only a constant
// that is plainly inside its array goes without. Proving that other checks cannot fail is left to the optimiser.

#include "ir/typed/build.hpp"
#include "passes/pass.hpp"

namespace cminus {
namespace {

typed::ExpressionId with_check(typed::Builder build, typed::ExpressionId array, typed::ExpressionId index) {
    const typed::Module& module = build.module;
    const bool checks_upper = module.bounds == Bounds::both;
    const auto* constant = get_if<typed::Constant>(&module[index].node);
    if (constant && constant->value >= 0 &&
        (!checks_upper || constant->value < module.types.length(module[array].type))) {
        return index;
    }
    return build.expression(typed::Checked{index, checks_upper ? build.length(array) : typed::ExpressionId{}},
                            typed::integer_type);
}

}  // namespace

Changed check_subscripts(typed::Module& module, Context&) {
    if (module.bounds == Bounds::none) return Changed::no;
    const std::size_t nodes = module.expressions.size();
    for (const typed::ExpressionId id : module.expressions.ids()) {
        const typed::Builder build{module, module[id].position};
        if (const auto* element = get_if<typed::Element>(&module[id].node)) {
            const typed::Element checked{element->array, with_check(build, element->array, element->index)};
            module.expressions[id].node = checked;
        } else if (const auto* prefix = get_if<typed::Prefix>(&module[id].node)) {
            const typed::Prefix checked{prefix->array, with_check(build, prefix->array, prefix->last)};
            module.expressions[id].node = checked;
        }
    }
    module.bounds = Bounds::none;
    return changed_if(module.expressions.size() > nodes);
}

}  // namespace cminus
