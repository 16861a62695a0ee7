// Ablation: what a pipeline loses without each of its optional passes.
#pragma once

#include "tools/lab/bench.hpp"

namespace cminus::lab {

/// The baseline comes first, and then the passes in order of the steps that are lost.
Experiment ablate(const Bench& bench, const Pipeline& baseline);

}  // namespace cminus::lab
