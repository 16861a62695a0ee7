// Runs `mir` at any of its stages.
#pragma once

#include "ir/mir/mir.hpp"
#include "tm/run_options.hpp"

namespace cminus::mir {

runtime::Outcome interpret(const Module& module, runtime::Host& host, const tm::RunOptions& options);

}  // namespace cminus::mir
