#pragma once

#include "ir/tmir/target.hpp"
#include "runtime/host.hpp"

namespace cminus::tmir {

/// The module must verify, and be for the Tiny Machine. A step is one instruction or terminator.
template <AnyModule Module>
runtime::Outcome interpret(const Module& module, runtime::Host& host, const runtime::RunOptions& options);

}  // namespace cminus::tmir
