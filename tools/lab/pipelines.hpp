// The pipelines of an experiment, from the words of the command line.
#pragma once

#include <string>

#include "tools/lab/experiment.hpp"

namespace cminus::lab {

/// From `NAME=OPTIONS`, or from options alone, which are then the name too. Throws `UsageError` if `cminus` refuses
/// them.
Pipeline parse_pipeline(const std::string& text, const std::string& target);

}  // namespace cminus::lab
