// The peephole optimiser's rules. Each looks at two neighbouring instructions on real registers.
#pragma once

#include <span>
#include <string_view>

#include "ir/tmir/target.hpp"

namespace cminus::tmir {

struct Window {
    Operation& first;
    const char* first_comment;
    Position first_position;
    FramedInstruction* second;  ///< Null at the end of the block, where the terminator comes second.
    Terminator& end;
    RegisterSet live_between, live_after;
    int word_bits;
    bool drop_first = false;

    /// Calls `visitor` on whichever comes second.
    template <class Visitor>
    auto with_second(Visitor&& visitor) const {
        return second ? visitor(*second) : visitor(end);
    }

    Operation* second_operation() const { return second ? as<Operation>(*second) : nullptr; }
};

struct PeepholeRule {
    std::string_view name;
    /// Rewrites the window and gives true, or leaves it alone.
    bool (*apply)(Window&);
};

std::span<const PeepholeRule> peephole_rules();

}  // namespace cminus::tmir
