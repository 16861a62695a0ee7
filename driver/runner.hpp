// Runs a program in whichever IR it has reached.
#pragma once

#include "ir/any.hpp"
#include "ir/typed/interpret.hpp"
#include "tm/run_options.hpp"

namespace cminus {

constexpr bool can_execute(IrKind kind) { return kind >= IrKind::typed; }

/// On the IR's interpreter, or on the simulator.
runtime::Outcome execute(const AnyIr& ir, runtime::Host& host, const tm::RunOptions& options);

}  // namespace cminus
