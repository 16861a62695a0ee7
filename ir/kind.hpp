// The names of the IRs, in the order in which a program passes through them.
#pragma once

#include <array>
#include <cstdint>
#include <string_view>

namespace cminus {

enum class IrKind : std::uint8_t { source, tokens, ast, typed, tac, ssa, hosted, mir, tm, assembly, llvm };

constexpr std::string_view name_of(IrKind kind) {
    constexpr std::array names{"source", "tokens", "ast", "typed",    "tac", "ssa",
                               "hosted", "mir",    "tm",  "assembly", "llvm"};
    return names[static_cast<std::size_t>(kind)];
}

/// Whether a diff between the two has anything to show.
constexpr bool look_alike(IrKind first, IrKind second) {
    const auto is_three_address = [](IrKind kind) {
        return kind == IrKind::tac || kind == IrKind::ssa || kind == IrKind::hosted;
    };
    return first == second || (is_three_address(first) && is_three_address(second));
}

}  // namespace cminus
