// "Did you mean": the candidate that a misspelt word is nearest to.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>

namespace cminus {

/// Allows about one slip for every three letters. A slip is a letter added, dropped, changed, or swapped with its
/// neighbour; case is ignored. The first of equally near candidates wins.
std::optional<std::string> closest(std::string_view word, std::span<const std::string_view> candidates);

/// "; did you mean 'x'?" to end a message with, or nothing.
std::string did_you_mean(std::string_view word, std::span<const std::string_view> candidates);

}  // namespace cminus
