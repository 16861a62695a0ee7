#pragma once

#include "ir/ssa/ssa.hpp"
#include "runtime/host.hpp"

namespace cminus::tac {

/// The module must verify. A step is one instruction or terminator.
runtime::Outcome interpret(const Module& module, runtime::Host& host, const runtime::RunOptions& options);

}  // namespace cminus::tac

namespace cminus::ssa {

runtime::Outcome interpret(const Module& module, runtime::Host& host, const runtime::RunOptions& options);

}  // namespace cminus::ssa
