#pragma once

#include "ir/ssa/ssa.hpp"
#include "tm/host.hpp"

namespace cminus::ssa {

/// The module must verify. A step is one instruction or terminator.
tm::Outcome interpret(const Module& module, tm::Host& host, const tm::RunOptions& options);

}  // namespace cminus::ssa
