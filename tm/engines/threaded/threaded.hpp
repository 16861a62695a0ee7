// The threaded engine: portable, and fast because all that can be decided about an instruction is decided once.
#pragma once

#include <memory>

#include "tm/engines/engine.hpp"

namespace cminus::tm {

std::unique_ptr<FastEngine> make_threaded_engine(Cpu& cpu);

}  // namespace cminus::tm
