#pragma once

#include "ir/tac/tac.hpp"
#include "tm/host.hpp"

namespace cminus::tac {

/// The module must verify. A step is one instruction or terminator.
tm::Outcome interpret(const Module& module, tm::Host& host, const tm::RunOptions& options);

}  // namespace cminus::tac
