// Lays memory out as the book does. Globals lie at the top of memory, from `gp` down. Every call pushes a frame:
//
//    0(fp)  the caller's fp
//   -1(fp)  the return address
//   -2(fp)  the parameters, then the locals in the order of their declarations, then temporaries
//
// The caller stores the arguments into the frame that it is about to push. The elements of an array run upward.

#include "ir/mir/addressing.hpp"
#include "ir/mir/edit.hpp"
#include "passes/pass.hpp"

namespace cminus::mir {
namespace {

void lay_out_book_frame(Function& function) {
    function.reserved = only(book_frame_pointer) | only(book_global_pointer);
    function.frame_words = function.link ? 1 : 0;
    const auto place = [&](SlotId slot) { place_slot(function, slot, Layout::book); };

    if (function.link) place(home_of(function, function.link.value));
    for (const Register parameter : std::exchange(function.parameters, {})) {
        function.memory_parameters.push_back(parameter.value);
        place(home_of(function, parameter.value));
    }
    for (const Variable& variable : function.variables) {
        if (variable.value) place(home_of(function, variable.value));
        if (variable.slot) place(variable.slot);
    }
}

}  // namespace

Changed book_layout(Module& module, Context&) {
    module.layout = Layout::book;
    module.stage = Stage::laid_out;
    for (Global& global : module.globals) {
        module.global_words = more_memory(module.global_words, global.words, global.position);
        global.description.base = book_global_pointer;
        global.description.offset = 1 - module.global_words;
    }
    for (Function& function : module.functions) {
        lay_out_book_frame(function);
        add_bases_to_indices(module, function);
        store_arguments(function, 0, [](std::size_t index) { return Constant{Outgoing{}, static_cast<Word>(index)}; });
    }
    return Changed::yes;
}

}  // namespace cminus::mir
