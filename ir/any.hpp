// A program in whichever type it has reached, and what can be done with it in any of them.
#pragma once

#include <array>
#include <boost/mp11/algorithm.hpp>
#include <string>
#include <string_view>
#include <vector>

#include "ir/assembly.hpp"
#include "ir/ast/ast.hpp"
#include "ir/hosted/hosted.hpp"
#include "ir/kind.hpp"
#include "ir/listing.hpp"
#include "ir/mir/mir.hpp"
#include "ir/source.hpp"
#include "ir/ssa/ssa.hpp"
#include "ir/tmir/program.hpp"
#include "ir/tokens/tokens.hpp"
#include "ir/tree.hpp"
#include "ir/typed/typed.hpp"

namespace cminus {

/// Several types may be of one kind. They share a printer, so a diff between them shows what a pass did.
struct IrType {
    std::string_view name;
    IrKind kind;
};

struct AnyIr {
    /// In the order in which a program passes through them.
    using Module =
        variant<Source, tokens::Module, ast::Parsed, ast::Module, typed::Module, typed::WithoutRepeat,
                typed::WithoutJumps, typed::WithoutFor, typed::WithoutFormats, typed::WithoutPrint, typed::WithoutPower,
                typed::WithoutLogic, typed::WithoutLengths, typed::WithChecks, typed::WithEntry, typed::WithoutCopies,
                typed::Core, tac::Module, ssa::Module, hosted::Module, mir::Selected, mir::LaidOut, mir::Allocated,
                mir::Framed, tmir::Program, Assembly, LlvmText>;

    /// In the same order.
    static constexpr auto types = std::to_array<IrType>({
        {"source", IrKind::source},
        {"tokens", IrKind::tokens},
        {"parsed", IrKind::ast},
        {"resolved", IrKind::ast},
        {"typed", IrKind::typed},
        {"without-repeat", IrKind::typed},
        {"without-jumps", IrKind::typed},
        {"without-for", IrKind::typed},
        {"without-formats", IrKind::typed},
        {"without-print", IrKind::typed},
        {"without-power", IrKind::typed},
        {"without-logic", IrKind::typed},
        {"without-lengths", IrKind::typed},
        {"with-checks", IrKind::typed},
        {"with-entry", IrKind::typed},
        {"without-copies", IrKind::typed},
        {"core", IrKind::typed},
        {"tac", IrKind::tac},
        {"ssa", IrKind::ssa},
        {"hosted", IrKind::hosted},
        {"selected", IrKind::mir},
        {"laid-out", IrKind::mir},
        {"allocated", IrKind::mir},
        {"framed", IrKind::mir},
        {"tm", IrKind::tm},
        {"assembly", IrKind::assembly},
        {"llvm", IrKind::llvm},
    });
    static_assert(types.size() == boost::mp11::mp_size<Module>::value);

    template <class Type>
    static constexpr IrType type_of = types[boost::mp11::mp_find<Module, Type>::value];

    AnyIr();
    AnyIr(Module module, std::string after = {});
    // These hold the code that copies and destroys every IR, so they are compiled once and not by each user.
    AnyIr(const AnyIr&);
    AnyIr(AnyIr&&) noexcept;
    AnyIr& operator=(const AnyIr&);
    AnyIr& operator=(AnyIr&&) noexcept;
    ~AnyIr();

    Module module;
    /// Some required passes on `mir` leave its type as it is. This names the last of those that has run since the type
    /// changed, so that a dump tells where to go on.
    std::string after;

    /// Null unless it is `mir`.
    const Target* target() const;
    IrKind kind() const { return types[module.index()].kind; }
    std::string_view type() const { return types[module.index()].name; }
};

Listing print(const AnyIr& ir);

/// The lines of one function, or all of them if `function` is empty.
std::string to_text(const Listing& listing, std::string_view function = "");

/// The text as a comment line of that IR.
std::string comment(IrKind kind, std::string_view text);

/// For `tokens`, `ast` and `typed`, and none for the rest. It keeps one function, unless `function` is empty.
std::optional<Tree> outline(const AnyIr& ir, std::string_view function = "");

std::vector<std::string> verify(const AnyIr& ir);

/// The module must be of the kind `typed`.
typed::Mixed as_mixed(const AnyIr& ir);

}  // namespace cminus
