#include "ir/hosted/hosted.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <array>

#include "ir/three_address/print.hpp"

namespace cminus::hosted {
namespace {

std::string prototype(const CSignature& signature) {
    const auto spell = [](CType type) {
        constexpr std::array names{"bool", "char", "int", "long", "float", "double", "void*"};
        return std::string_view(names[static_cast<std::size_t>(type)]);
    };
    std::vector<std::string_view> parameters;
    for (const CType type : signature.parameters) parameters.push_back(spell(type));
    if (signature.dots) {
        parameters.resize(*signature.dots);
        parameters.emplace_back("...");
    }
    return fmt::format("{} {}({})", signature.result ? spell(*signature.result) : "void", signature.symbol,
                       fmt::join(parameters, ", "));
}

void print_unit(const Unit& unit, Listing& listing) {
    for (Listing::Line& line : tac::print(unit.code).lines) listing.lines.push_back(std::move(line));
    listing.add("");
    for (const CSignature& import : unit.imports) listing.add("; calls " + prototype(import));
    for (const FunctionId id : unit.definitions.ids()) {
        const Definition& definition = unit.definitions[id];
        const std::string& name = unit.code.functions[id].name;
        if (definition.is_exported) listing.add("; exports " + prototype(*definition.signature));
        if (definition.checks_stack) listing.add(fmt::format("; {} checks the stack", name));
        if (definition.symbol != name) listing.add(fmt::format("; {} is linked as {}", name, definition.symbol));
    }
}

std::optional<std::string_view> problem_with(const Unit& unit, const tac::Operation& operation) {
    if (is<tac::Read>(operation) || is<tac::Write>(operation)) return "it reads or writes without the run time";
    if (is<tac::Argument>(operation) || is<tac::ArgumentCount>(operation)) return "it fetches its own arguments";
    const auto* call = get_if<tac::CallImport>(&operation);
    if (!call) return std::nullopt;
    if (!unit.imports.contains(call->callee)) return "it calls an import that has no signature";
    if (call->arguments.size() != unit.imports[call->callee].parameters.size())
        return "a call into C has the wrong number of arguments";
    return std::nullopt;
}

}  // namespace

Listing print(const Module& module) {
    Listing listing;
    for (const Unit& unit : module.units) {
        if (&unit != &module.program()) listing.add("");
        print_unit(unit, listing);
    }
    return listing;
}

std::vector<std::string> verify(const Module& module) {
    std::vector<std::string> problems;
    for (const Unit& unit : module.units) {
        if (unit.definitions.size() != unit.code.functions.size()) problems.emplace_back("a function has no symbol");
        for (const tac::Function& function : unit.code.functions) {
            for (const BlockId block : function.order) {
                for (const tac::Instruction& instruction : function[block].instructions) {
                    if (const auto problem = problem_with(unit, instruction.operation))
                        problems.push_back(fmt::format("function {}: {}", function.name, *problem));
                }
            }
        }
    }
    return problems;
}

}  // namespace cminus::hosted
