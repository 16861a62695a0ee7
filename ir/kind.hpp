// The names of the IRs, in the order in which a program passes through them.
#pragma once

#include <array>
#include <cstdint>
#include <string_view>

namespace cminus {

enum class IrKind : std::uint8_t { source, tokens, ast, typed, tac, ssa, mir, tm };

constexpr std::string_view name_of(IrKind kind) {
    constexpr std::array names{"source", "tokens", "ast", "typed", "tac", "ssa", "mir", "tm"};
    return names[static_cast<std::size_t>(kind)];
}

}  // namespace cminus
