#include "ir/any.hpp"

#include <stdexcept>

#include "ir/ast/print.hpp"
#include "ir/ast/verify.hpp"
#include "ir/mir/print.hpp"
#include "ir/mir/verify.hpp"
#include "ir/three_address/interpret.hpp"
#include "ir/three_address/print.hpp"
#include "ir/three_address/verify.hpp"
#include "ir/tmir/interpret.hpp"
#include "ir/tokens/print.hpp"
#include "ir/tokens/verify.hpp"
#include "ir/typed/interpret.hpp"
#include "ir/typed/print.hpp"
#include "ir/typed/verify.hpp"
#include "support/text.hpp"
#include "tm/run.hpp"
#include "tm/writer.hpp"

namespace cminus {
namespace {

Listing print_source(const Source& source) {
    Listing listing;
    std::uint32_t number = 0;
    for (const std::string_view line : split_lines(source.text)) listing.add(std::string(line), ++number);
    return listing;
}

Listing print_program(const tm::Program& program) {
    std::vector<std::string_view> owners(program.code.size());
    for (const tm::Function& function : program.functions) {
        std::fill(owners.begin() + function.begin, owners.begin() + function.end, function.name);
    }
    Listing listing;
    tm::write_lines(program, [&](std::string_view line, std::optional<std::uint32_t> address) {
        listing.function = address ? owners[*address] : "";
        listing.add(std::string(line), address ? program.annotations[*address].source_line : 0);
    });
    return listing;
}

std::vector<std::string> verify_program(const tm::Program& program) {
    if (program.annotations.size() != program.code.size()) return {"each instruction needs one annotation"};
    for (const tm::Instruction& instruction : program.code) {
        const bool valid = std::max({instruction.r, instruction.s, instruction.t}) < tm::register_count &&
                           runtime::wrap(instruction.d, program.machine.word_bits) == instruction.d &&
                           (program.machine.extended || tm::info(instruction.opcode).classic);
        if (!valid) return {"this machine has no instruction " + tm::to_string(instruction)};
    }
    return {};
}

}  // namespace

Listing print(const AnyIr& ir) {
    return match(
        ir.module, [](const Source& source) { return print_source(source); },
        [](const tm::Program& program) { return print_program(program); },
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
    return (kind == IrKind::tm ? "* " : "; ") + safe + '\n';
}

std::optional<Tree> outline(const AnyIr& ir, std::string_view function) {
    std::optional<Tree> tree = match(
        ir.module,
        [](const OneOf<tokens::Module, ast::Module, typed::Module> auto& module) {
            return std::optional(outline(module));
        },
        [](const auto&) { return std::optional<Tree>(); });
    if (tree && !function.empty()) {
        std::erase_if(tree->children, [&](const Tree& child) { return child.function != function; });
    }
    return tree;
}

std::vector<std::string> verify(const AnyIr& ir) {
    return match(
        ir.module, [](const Source&) { return std::vector<std::string>(); },
        [](const tm::Program& program) { return verify_program(program); },
        [](const auto& module) { return verify(module); });
}

runtime::Outcome execute(const AnyIr& ir, runtime::Host& host, const tm::RunOptions& options) {
    return match(
        ir.module,
        [](const OneOf<Source, tokens::Module, ast::Module> auto&) -> runtime::Outcome {
            throw std::logic_error("a program cannot run before it is typed");
        },
        [&](const tm::Program& program) { return tm::run(program, host, options); },
        [&](const auto& module) { return interpret(module, host, options); });
}

}  // namespace cminus
