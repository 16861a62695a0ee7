#pragma once

#include <compare>
#include <cstdint>

namespace cminus {

/// A place in the source text, counted from 1. Line 0 marks code that no source line asked for.
struct Position {
    std::uint32_t line = 0;
    std::uint32_t column = 0;
    friend constexpr auto operator<=>(Position, Position) = default;
};

}  // namespace cminus
