// Release 1.0.0 ran a few passes at `-O2` that no longer gain anything there. A script may still name them, as in
// `--dump-after=return-early`, so a pass that is named gets its old place back.
#pragma once

#include "driver/pipeline.hpp"

namespace cminus {

/// `named` is a list, as in driver/selection.hpp.
void recall_retired_passes(std::string_view named, Pipeline& pipeline, Start start);

}  // namespace cminus
