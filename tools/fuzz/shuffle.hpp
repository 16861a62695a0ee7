// Random pipelines. Every pass must be safe in any order, on any IR that the others leave, and with any thresholds.
#pragma once

#include <string>

#include "passes/targets/targets.hpp"
#include "tools/common/random.hpp"

namespace cminus::fuzz {

/// A list that `make_pipeline` accepts.
std::string random_passes(Random& random, const Target& target = default_target());

}  // namespace cminus::fuzz
