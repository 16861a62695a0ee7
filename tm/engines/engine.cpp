#include "tm/engines/engine.hpp"

#include "tm/engines/drive.hpp"

namespace cminus::tm {

Outcome run_to_end(Cpu& cpu, Engine, std::uint64_t max_steps) {
    return drive(cpu, max_steps, [] {});
}

}  // namespace cminus::tm
