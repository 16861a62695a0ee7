#include "ir/any.hpp"

#include "ir/ast/print.hpp"
#include "ir/ast/verify.hpp"
#include "ir/mir/print.hpp"
#include "ir/mir/verify.hpp"
#include "ir/three_address/print.hpp"
#include "ir/three_address/verify.hpp"
#include "ir/tokens/print.hpp"
#include "ir/tokens/verify.hpp"
#include "ir/typed/print.hpp"
#include "ir/typed/rebuild.hpp"
#include "ir/typed/verify.hpp"
#include "support/text.hpp"

namespace cminus {
namespace {

Listing print_source(const Source& source) {
    Listing listing;
    std::uint32_t number = 0;
    for (const std::string_view line : split_lines(source.text)) listing.add(std::string(line), ++number);
    return listing;
}

}  // namespace

AnyIr::AnyIr() = default;
AnyIr::AnyIr(Module module, std::string after) : module(std::move(module)), after(std::move(after)) {}
AnyIr::AnyIr(const AnyIr&) = default;
AnyIr::AnyIr(AnyIr&&) noexcept = default;
AnyIr& AnyIr::operator=(const AnyIr&) = default;
AnyIr& AnyIr::operator=(AnyIr&&) noexcept = default;
AnyIr::~AnyIr() = default;

const Target* AnyIr::target() const {
    return match(
        module, [](const mir::AnyModule auto& code) { return code.target; },
        [](const auto&) -> const Target* { return nullptr; });
}

typed::Mixed as_mixed(const AnyIr& ir) {
    typed::Mixed mixed;
    match(
        ir.module, [&](const typed::AnyLanguage auto& module) { mixed = typed::rebuild<typed::Mixed>(module); },
        [](const auto&) {});
    return mixed;
}

Listing print(const AnyIr& ir) {
    return match(
        ir.module, [](const Source& source) { return print_source(source); },
        [&](const typed::AnyLanguage auto&) { return print(as_mixed(ir)); },
        [](const tmir::Program& program) { return tmir::print(program); },
        [](const OneOf<Assembly, LlvmText> auto& output) { return output.listing; },
        [](const auto& module) { return print(module); });
}

std::string to_text(const Listing& listing, std::string_view function) {
    std::string text;
    for (const Listing::Line& line : listing.lines) {
        if (function.empty() || line.function == function) text.append(line.text) += '\n';
    }
    return text;
}

std::string comment(IrKind kind, std::string_view text) {
    constexpr std::size_t longest = 100;  // The book's simulator reads short lines only.
    const std::string safe = printable(text, longest);
    if (kind == IrKind::source) return "/* " + safe + " */\n";
    if (kind == IrKind::assembly) return "# " + safe + '\n';
    return (kind == IrKind::tm ? "* " : "; ") + safe + '\n';
}

std::optional<Tree> outline(const AnyIr& ir, std::string_view function) {
    using Result = std::optional<Tree>;
    Result tree = match(
        ir.module,
        [](const OneOf<tokens::Module, ast::Parsed, ast::Module> auto& module) { return Result(outline(module)); },
        [&](const auto&) { return ir.kind() == IrKind::typed ? Result(outline(as_mixed(ir))) : Result(); });
    if (tree && !function.empty())
        std::erase_if(tree->children, [&](const Tree& child) { return child.function != function; });
    return tree;
}

std::vector<std::string> verify(const AnyIr& ir) {
    return match(
        ir.module, [](const OneOf<Source, Assembly, LlvmText> auto&) { return std::vector<std::string>(); },
        [&](const typed::AnyLanguage auto&) { return verify(as_mixed(ir)); },
        [](const tmir::Program& program) { return tmir::verify(program); },
        [](const auto& module) { return verify(module); });
}

}  // namespace cminus
