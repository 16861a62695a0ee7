// Every target. This is the one place that names them all.
#pragma once

#include <span>

#include "ir/target.hpp"

namespace cminus {

/// The Tiny Machine comes first.
std::span<const Target* const> all_targets();

const Target& default_target();

/// Null if there is none.
const Target* find_target(std::string_view name);

}  // namespace cminus
