// The bounds of a profile's counts. Within them a pass may add a few up, or scale one, with no thought of overflow.
#pragma once

#include <algorithm>
#include <cstdint>

namespace cminus::tac {

constexpr std::int64_t max_count = std::int64_t{1} << 48;
constexpr const char* rule_for_counts = "a count must be from 0 to 2^48";

constexpr bool is_count(std::int64_t number) { return number >= 0 && number <= max_count; }

/// A sum that is a count again.
constexpr std::int64_t add_counts(std::int64_t one, std::int64_t other) { return std::min(one + other, max_count); }

}  // namespace cminus::tac
