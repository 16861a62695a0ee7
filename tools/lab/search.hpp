// A search for a better order of passes, by hill climbing. Any search fits the programs that it sees, so it sees only
// half of them, and its result is reported on the other half.
#pragma once

#include <cstdint>

#include "tools/lab/bench.hpp"

namespace cminus::lab {

struct SearchOptions {
    enum class Goal : std::uint8_t { steps, size };
    Goal goal = Goal::steps;
    std::uint64_t seed = 1;
    std::size_t budget = 200;  ///< Candidate pipelines.
};

/// The result depends on the options and the programs, and not on the number of jobs.
Experiment search(const Bench& bench, const Pipeline& start, const SearchOptions& options);

}  // namespace cminus::lab
