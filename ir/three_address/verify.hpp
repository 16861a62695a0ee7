#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "ir/ssa/ssa.hpp"

namespace cminus::tac {

/// Of a profile. So a pass may add counts up, or scale them, with no thought of overflow.
constexpr std::int64_t max_count = std::int64_t{1} << 48;
constexpr bool is_count(std::int64_t number) { return number >= 0 && number <= max_count; }
constexpr const char* rule_for_counts = "a count must be from 0 to 2^48";

/// What is wrong with the module, if anything. It may be broken in any way at all.
std::vector<std::string> verify(const Module& module);

}  // namespace cminus::tac

namespace cminus::ssa {

std::vector<std::string> verify(const Module& module);

}  // namespace cminus::ssa
