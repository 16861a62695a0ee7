// Random machine code, weighted so that it runs for a while before it faults.
#pragma once

#include <cstdint>

#include "tm/program.hpp"

namespace cminus::tm {

/// The generator has these memory sizes in mind.
constexpr Word random_data_words = 64;

Program random_program(std::uint64_t seed, int length);

}  // namespace cminus::tm
