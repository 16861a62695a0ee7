// Runs a program in whichever IR it has reached.
#pragma once

#include "ir/any.hpp"
#include "ir/typed/interpret.hpp"
#include "passes/targets/targets.hpp"
#include "tm/run_options.hpp"

namespace cminus {

/// Past three-address code, only the Tiny Machine's IRs have interpreters.
inline bool can_execute(IrKind kind, const Target& target = default_target()) {
    return kind >= IrKind::typed && (kind <= IrKind::ssa || &target == &default_target());
}

/// On the IR's interpreter, or on the simulator.
runtime::Outcome execute(const AnyIr& ir, runtime::Host& host, const tm::RunOptions& options);

}  // namespace cminus
