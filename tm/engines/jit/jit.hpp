// The JIT engine: translates the whole program to x86-64 code.
#pragma once

#include <memory>

#include "tm/engines/engine.hpp"

namespace cminus::tm {

/// Null if the system refuses executable memory.
std::unique_ptr<FastEngine> make_jit_engine(Cpu& cpu, Counting counting);

}  // namespace cminus::tm
