// Finds out which language a text is in.
#pragma once

#include <optional>

#include "passes/language/front_end.hpp"

namespace cminus::front {

/// That of a name that ends in `.sy` or `.tny`. Otherwise, of the languages that accept the text: `louden` or `guelph`,
/// whichever needs fewer extensions, else the first of `michigan`, `cminor`, `cminusf`, `sysy`, `bminor` and `tiny`. If
/// none accepts it, the likeliest.
Language detect_language(const Source& source);

/// For a text that `chosen` refuses: another language that accepts it or that it looks like, if there is one.
std::optional<Language> likelier_language(const Source& source, Language chosen);

}  // namespace cminus::front
