// Gives the functions that C may call their C names and signatures.
//
//     function export.twice(n):                ; exports long twice(long)
//         t = call twice(n)            =>      function twice(n): ...
//         return t
//     function twice(n): ...
//
// `add-exports` made a wrapper for each, so that the optimiser could treat the function itself like any other. A
// wrapper that has turned out to do nothing but call is dropped.
#include <algorithm>

#include "passes/edit/calls.hpp"
#include "passes/pass.hpp"
#include "passes/targets/hosted/c_library.hpp"
#include "passes/targets/hosted/calls_into_c.hpp"

namespace cminus::hosted {
namespace {

/// The function that gets the wrapper's arguments and gives its result, if it does no more.
FunctionId function_behind(const tac::Module& module, const tac::Function& wrapper) {
    const tac::Block& block = wrapper[wrapper.entry()];
    const auto* leave = get_if<tac::Return>(&block.terminator);
    const auto* call =
        block.instructions.size() == 1 ? get_if<tac::Call>(&block.instructions.front().operation) : nullptr;
    if (!leave || !call || module.functions[call->callee].result != wrapper.result) return {};
    const bool hands_on = std::ranges::equal(call->arguments, wrapper.parameters, {}, tac::value_of);
    const bool hands_back = !leave->value || (is<ValueId>(*leave->value) &&
                                              tac::value_of(*leave->value) == block.instructions.front().result);
    const bool is_its_own = wrapper.name == tac::wrapper_name(module.functions[call->callee].name);
    return hands_on && hands_back && is_its_own ? call->callee : FunctionId{};
}

void return_c_strings(Unit& unit, tac::Function& wrapper) {
    for (const BlockId id : wrapper.order) {
        auto* leave = get_if<tac::Return>(&wrapper[id].terminator);
        if (!leave) continue;
        CallWriter out(unit, wrapper);
        leave->value = out.as_c_string(*leave->value);
        wrapper[id].instructions.insert(wrapper[id].instructions.end(), out.code.begin(), out.code.end());
    }
}

void drop_functions(Unit& unit, const IdVector<FunctionId, bool>& kept) {
    IdVector<FunctionId, Definition> definitions;
    for (const FunctionId id : kept.ids()) {
        if (kept[id]) definitions.add(std::move(unit.definitions[id]));
    }
    unit.definitions = std::move(definitions);
    keep_functions(unit.code, kept);
}

}  // namespace

Changed export_functions(Module& module, Context& /*context*/) {
    Unit& unit = module.program();
    tac::Module& code = unit.code;
    IdVector<FunctionId, bool> kept(code.functions.size(), true);
    for (const FunctionId id : code.functions.ids()) {
        const runtime::Import* declaration = code.export_of(code.functions[id].name);
        if (!declaration) continue;
        check_arrays(*declaration, code.functions[id].position);
        if (declaration->result == runtime::Scalar::string) return_c_strings(unit, code.functions[id]);
        // The program's own calls must get a character back as it keeps one.
        const bool converts_result = declaration->result == runtime::Scalar::character;
        const FunctionId behind = converts_result ? FunctionId{} : function_behind(code, code.functions[id]);
        kept[id] = !behind;
        CSignature signature = as_declared(*declaration, code.machine);
        signature.dots.reset();
        unit.definitions[behind ? behind : id] = {declaration->name, std::move(signature), true};
    }
    if (code.exports.empty()) return Changed::no;
    drop_functions(unit, kept);
    code.exports.clear();
    return Changed::yes;
}

}  // namespace cminus::hosted
