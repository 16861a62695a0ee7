// Finds the branches that are better not taken at all. A branch on data just read from an array is often one that the
// processor cannot predict. If its two ways are short and meet again, the JIT runs both, with conditional moves.
#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <vector>

#include "tm/engines/decode.hpp"

namespace cminus::tm::jit {

/// The addresses on one way from the branch to the join. A way may hold a further test of a register's sign, as an
/// exact comparison has. That is guessed to find it positive.
using Way = std::vector<std::size_t>;

struct Diamond {
    Way taken;
    Way not_taken;  ///< Only this one has memory accesses, and they use bases that it has not changed.
    std::size_t join;
};

std::optional<Diamond> find_diamond(std::span<const Decoded> ops, std::size_t branch);

}  // namespace cminus::tm::jit
