// Generates programs and judges them, each in a sandbox of its own, until the count is reached or one fails.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <vector>

#include "tools/fuzz/generator/generate.hpp"
#include "tools/fuzz/trial.hpp"

namespace cminus::fuzz {

struct Campaign : Setup {
    std::uint64_t seed = 1;  ///< Of the first program. The rest count up from it.
    std::size_t count = 200;
    unsigned jobs = 1;
    std::size_t gcc_every = 10;  ///< 0 for never.
    bool keep_going = false;
    bool one_pipeline = false;         ///< For each program, in place of all the levels and more.
    std::string folder;                ///< For the programs that fail.
    std::vector<std::string> without;  ///< Features that the programs must not use.

    /// Whatever the options leave open, the seed decides.
    GeneratorOptions options_for(std::uint64_t program_seed) const;
};

/// Reports on standard output. False if a program failed.
bool run_campaign(const Campaign& campaign);

}  // namespace cminus::fuzz
