// The peephole optimiser's rules. Each looks at two neighbouring instructions on real registers.
#pragma once

#include <span>
#include <string_view>

#include "ir/mir/mir.hpp"

namespace cminus::mir {

struct Window {
    Instruction& first;
    Instruction& second;  ///< May be the block's terminator.
    RegisterSet live_between, live_after;
    int word_bits;
    bool drop_first = false;
};

struct PeepholeRule {
    std::string_view name;
    /// Rewrites the window and gives true, or leaves it alone.
    bool (*apply)(Window&);
};

std::span<const PeepholeRule> peephole_rules();

}  // namespace cminus::mir
