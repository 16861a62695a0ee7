// The values of literals, from their spellings. One that is wrong is reported, and still gives some value.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>

#include "passes/language/rules.hpp"
#include "passes/parse/lexer.hpp"
#include "runtime/arithmetic.hpp"

namespace cminus::front {

/// The rules that need no context, which `scan` applies: lengths and escapes.
void check_spelling(const Lexeme& lexeme, const Dialect& dialect);

/// The smallest integer fits only if it is `negated`, and then stands for its own negation. With
/// `Feature::c_numbers`, all that would fit in an unsigned word wraps.
Word integer_value(std::string_view spelling, bool negated, Position position, const Dialect& dialect);
Word real_value(std::string_view spelling, Position position, const Dialect& dialect);
Word character_value(std::string_view spelling, const Dialect& dialect);

/// Up to the first NUL, where the running program would stop reading.
std::string string_value(std::string_view spelling, const Dialect& dialect);

}  // namespace cminus::front
