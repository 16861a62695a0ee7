// LLVM's IR as a target. Its own back ends choose the instructions and the registers.
#pragma once

#include "ir/target.hpp"

namespace cminus::llvm {

inline constexpr Target target{.name = "llvm",
                               .address_units_per_word = 8,
                               .costs = {.call = 3},
                               .has_remainder = [](const runtime::Machine&, std::optional<Word>) { return true; }};

}  // namespace cminus::llvm
