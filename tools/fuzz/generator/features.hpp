// The parts of a language that a user can keep out of generated programs, to test a compiler that lacks them so far.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "tools/fuzz/generator/dialect.hpp"

namespace cminus::fuzz {

/// Takes names with commas between them. Throws `UsageError` for one that is no feature.
std::vector<std::string> parse_features(std::string_view list);

/// A line for each feature of the language, or of any language.
std::string list_features(std::optional<Language> language);

/// Also switches off what cannot be had without those features.
Dialect without(Dialect dialect, const std::vector<std::string>& names);

}  // namespace cminus::fuzz
