// The JIT engine: translates the whole program to x86-64 code.
#pragma once

#include <memory>

#include "tm/engines/engine.hpp"

namespace cminus::tm {

/// Null if the system refuses executable memory. Unless `limited`, the engine counts steps but ignores its budget.
std::unique_ptr<FastEngine> make_jit_engine(Cpu& cpu, bool limited);

}  // namespace cminus::tm
