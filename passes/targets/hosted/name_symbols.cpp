// Gives each function and global a symbol that means nothing else to the assembler and the linker.
//
//     function printf(n): ...      =>      ; printf is linked as printf.1
//     function gcd(a, b): ...              ; gcd keeps its name
//
// A name stays as it is unless C has it, so that a reader and a debugger find it.
#include <fmt/format.h>

#include <set>

#include "ir/diagnostics.hpp"
#include "ir/hosted/hosted.hpp"
#include "ir/tac/names.hpp"
#include "passes/pass.hpp"

namespace cminus::hosted {
namespace {

/// LLVM may call these unasked, and the linker defines the last.
constexpr std::array unasked{"memcpy", "memmove", "memset", "_GLOBAL_OFFSET_TABLE_"};

/// An exported function keeps its name whatever comes, so it must not take the place of one that we call.
void check_exports(const Unit& program, const std::set<std::string>& called) {
    for (const FunctionId id : program.definitions.ids()) {
        const Definition& definition = program.definitions[id];
        if (!definition.is_exported || !called.contains(definition.symbol)) continue;
        throw Refusal{program.code.functions[id].position,
                      fmt::format("'{}' cannot be exported, since this file's run time calls C's function of that name",
                                  definition.symbol)};
    }
}

}  // namespace

Changed name_symbols(Module& module, Context& /*context*/) {
    std::set<std::string> called;
    for (const Unit& unit : module.units) {
        for (const CSignature& import : unit.imports) called.insert(import.symbol);
    }
    check_exports(module.program(), called);

    std::set<std::string> taken = called;
    taken.insert(unasked.begin(), unasked.end());
    for (Unit& unit : module.units) {
        for (const Definition& definition : unit.definitions) {
            if (definition.signature) taken.insert(definition.symbol);
        }
        if (&unit == &module.program()) continue;
        for (const tac::Global& global : unit.code.globals) {
            unit.global_symbols.add(global.name);
            taken.insert(global.name);
        }
    }
    tac::NameSpace symbols;
    for (const std::string& name : taken) symbols.claim(name);

    Unit& program = module.program();
    for (Definition& definition : program.definitions) {
        if (!definition.signature) definition.symbol = symbols.claim(definition.symbol);
    }
    program.global_symbols = symbols.claim_all(program.code.globals);
    return Changed::yes;
}

}  // namespace cminus::hosted
