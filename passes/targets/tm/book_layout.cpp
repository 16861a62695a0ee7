// Lays memory out as the book does. Globals lie at the top of memory, from `gp` down, and every call pushes a frame:
//
//    0(fp)  the caller's fp
//   -1(fp)  the return address
//   -2(fp)  the parameters, then the locals in the order of their declarations, then temporaries
//
// The caller stores the arguments into the frame that it is about to push:
//
//     LD x, @table(i)                ADD t, i, r6
//     call f(x)              =>      LD x, @table(t)
//                                    ST x, @.outgoing
//                                    call f()
#include "passes/edit/frames.hpp"
#include "passes/pass.hpp"
#include "passes/targets/tm/addressing.hpp"

namespace cminus::tmir {
namespace {

void lay_out_book_frame(const ModuleData& module, FunctionData& function) {
    function.reserved = only(fp.number) | only(gp.number);
    function.frame_words = function.link ? 1 : 0;
    const auto place_home = [&](ValueId value) { place_slot(module, function, home_of(function, value)); };
    if (function.link) place_home(function.link.value);
    for (const Register parameter : function.parameters) {
        function.memory_parameters.push_back(parameter.value);
        place_home(parameter.value);
    }
    function.parameters.clear();
    for (const Variable& variable : function.variables) {
        if (variable.value) place_home(variable.value);
        if (variable.slot) place_slot(module, function, variable.slot);
    }
}

}  // namespace

LaidOut book_layout(Selected source, Context& context) {
    LaidOut module = with_convention(std::move(source), book_convention, context.parameter("registers"));
    for (Global& global : module.globals) {
        module.global_words = more_memory(module.global_words, global.words, global.position);
        global.offset = 1 - module.global_words;
    }
    for (LaidOut::Function& function : module.functions) {
        lay_out_book_frame(module, function);
        add_bases_to_indices(module, function);
        store_arguments(function, 0, [](std::size_t index) { return Constant{Outgoing{}, static_cast<Word>(index)}; });
    }
    return module;
}

}  // namespace cminus::tmir
