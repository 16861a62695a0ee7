#include "tools/fuzz/generator/dialect.hpp"

#include <stdexcept>
#include <string>

namespace cminus::fuzz {

Dialect dialect_of(Language language, bool extensions) {
    switch (language) {
        case Language::louden:
            return {.language = language,
                    .logic = extensions,
                    .negation = extensions,
                    .remainder = extensions,
                    .mutual_recursion = false};
        case Language::guelph:
            return {
                .language = language, .truth = Type::boolean, .other_types = {Type::boolean}, .remainder = extensions};
        case Language::michigan:
            return {.language = language,
                    .other_types = {Type::real, Type::real, Type::character},
                    .negation = extensions,
                    .remainder = false,
                    .nested_assignments = false,
                    .nested_declarations = false,
                    .bare_return = false,
                    .text_output = true,
                    .exit = true,
                    .exit_status = true};
        case Language::cminor:
            return {.language = language,
                    .bits = 64,
                    .truth = Type::boolean,
                    .other_types = {Type::boolean, Type::boolean, Type::character, Type::string},
                    .integer_conditions = false,
                    .text_output = true,
                    .exit_status = true,
                    .for_loops = true,
                    .power = true,
                    .increments = true,
                    .whole_arrays = true};
        default: throw std::invalid_argument("there is no generator for " + std::string(name_of(language)));
    }
}

}  // namespace cminus::fuzz
