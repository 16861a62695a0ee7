// Warns of a constant subscript that lies outside its array. It is no error, because it may never run.

#include <fmt/format.h>

#include "ir/typed/constant.hpp"
#include "passes/language/front_end.hpp"
#include "passes/pass.hpp"

namespace cminus {

void warn_subscripts(const typed::Module& module, Context& context) {
    Diagnostics& diagnostics = context.front_end.diagnostics;
    for (const typed::Expression& expression : module.expressions) {
        const auto* element = get_if<typed::Element>(&expression.node);
        const std::optional<Word> index = element ? constant_value(module, element->index) : std::nullopt;
        if (!index) continue;
        const Word length = module.types.length(module[element->array].type);
        if (*index < 0) {
            diagnostics.warning(expression.position, fmt::format("the subscript {} is negative", *index));
        } else if (length > 0 && *index >= length) {
            diagnostics.warning(
                expression.position,
                fmt::format("the subscript {} is past the end of the array, whose last is {}", *index, length - 1));
        }
    }
}

}  // namespace cminus
