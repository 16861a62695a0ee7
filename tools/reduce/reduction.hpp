// One whole reduction: of the program, its input and the pipeline, while the failure stays the same.
#pragma once

#include "tools/reduce/failure.hpp"

namespace cminus::reduce {

/// The trial with a program, an input and a pipeline that are as small as it can make them.
fuzz::Trial smallest_like(fuzz::Trial trial, const Failure& failure, const fuzz::Vocabulary& vocabulary);

}  // namespace cminus::reduce
