// What each language lets a generated program use.
#pragma once

#include <vector>

#include "passes/language/front_end.hpp"
#include "tools/fuzz/generator/model.hpp"

namespace cminus::fuzz {

struct Dialect {
    Language language = Language::louden;
    int bits = 32;
    Type truth = Type::integer;     ///< What a comparison gives.
    std::vector<Type> other_types;  ///< Besides integers.

    bool logic = true;      ///< `&&`, `||` and `!`.
    bool negation = true;   ///< Unary minus.
    bool remainder = true;  ///< `%`.
    bool integer_conditions = true;
    bool nested_assignments = true;  ///< An assignment or a read may be an operand.
    bool nested_declarations = true;
    bool bare_return = true;
    bool mutual_recursion = true;
    bool text_output = false;  ///< Prints every type, and string literals.
    bool exit = false;
    bool exit_status = false;
    bool for_loops = false;
    bool power = false;
    bool increments = false;
    bool whole_arrays = false;  ///< Arrays nest, have initialisers, start zeroed and can be assigned.
};

/// With `extensions` off, only what the language's definition has.
Dialect dialect_of(Language language, bool extensions);

}  // namespace cminus::fuzz
