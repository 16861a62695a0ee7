// Most mistakes are habits from another language. Once something has been found wrong, these tables say what was
// probably meant. They only add to a message, so they cannot change which programs are accepted.
#pragma once

#include <string>
#include <string_view>

#include "passes/language/rules.hpp"

namespace cminus::front {

/// For a word such as `printf` or `break`, the end of a message, from its ';' on. Empty for any other word.
std::string advice_on_word(std::string_view word, const Dialect& dialect);

/// The same for a syntax error, where the parser `wanted` one thing after the token `before`, and `found` another.
std::string advice_on_syntax(std::string_view wanted, std::string_view before, std::string_view found);

}  // namespace cminus::front
