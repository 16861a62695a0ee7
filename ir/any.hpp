// A program in whichever IR it has reached, and what can be done with it in any of them.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "ir/ast/ast.hpp"
#include "ir/kind.hpp"
#include "ir/listing.hpp"
#include "ir/mir/mir.hpp"
#include "ir/source.hpp"
#include "ir/ssa/ssa.hpp"
#include "ir/tokens/tokens.hpp"
#include "ir/tree.hpp"
#include "ir/typed/typed.hpp"
#include "tm/run_options.hpp"

namespace cminus {

struct AnyIr {
    /// In the order of `IrKind`.
    using Module =
        variant<Source, tokens::Module, ast::Module, typed::Module, tac::Module, ssa::Module, mir::Module, tm::Program>;
    Module module;

    IrKind kind() const { return static_cast<IrKind>(module.index()); }
};

Listing print(const AnyIr& ir);

/// The lines of one function, or all of them if `function` is empty.
std::string to_text(const Listing& listing, std::string_view function = "");

/// The text as a comment line of that IR.
std::string comment(IrKind kind, std::string_view text);

/// For `tokens`, `ast` and `typed`, and none for the rest. It keeps one function, unless `function` is empty.
std::optional<Tree> outline(const AnyIr& ir, std::string_view function = "");

std::vector<std::string> verify(const AnyIr& ir);

constexpr bool can_execute(IrKind kind) { return kind >= IrKind::typed; }

/// On the IR's interpreter, or on the simulator.
runtime::Outcome execute(const AnyIr& ir, runtime::Host& host, const tm::RunOptions& options);

}  // namespace cminus
