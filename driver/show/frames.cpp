// Each function's frame. On TM an offset counts words from the frame pointer, and in a static frame it is an address.
// On a real machine it counts bytes from the stack pointer.
#include "driver/show/subject.hpp"
#include "ir/tmir/frame.hpp"

namespace cminus::show {

View frames(Subject& subject) {
    const auto& module = get<mir::Framed>(subject.ir.module);
    View view;
    for (const Code& code : subject.functions) {
        const tm::FrameLayout frame = tmir::describe_frame(module, module.functions[code.id]);
        Table table{"frame", {"place", "offset", "words", "role", "name"}};
        for (const auto& [role, name, offset, words] : frame.slots) {
            table.rows.push_back(
                {std::string(frame.on_stack ? "stack" : "static"), offset, words, std::string(describe(role)), name});
        }
        for (const auto& [number, offset] : module.functions[code.id].native.saves) {
            table.rows.push_back({std::string("stack"), offset, Word{1}, std::string("saved register"),
                                  std::string(module.target->register_names[number])});
        }
        FunctionView& function = view.functions.emplace_back(code.start_view());
        if (!table.rows.empty()) function.drawing.boxes.push_back(lines_of(table));
        function.tables.push_back(std::move(table));
    }
    return view;
}

}  // namespace cminus::show
