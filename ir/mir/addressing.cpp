#include "ir/mir/addressing.hpp"

#include <algorithm>
#include <string>

#include "ir/diagnostics.hpp"
#include "ir/mir/edit.hpp"

namespace cminus::mir {

Register base_of(const Module& module, const Function& function, const Symbol& symbol) {
    const bool book = module.layout == Layout::book;
    if (is<GlobalId>(symbol)) return book ? real(book_global_pointer) : Register{};
    const bool in_frame = is<SlotId>(symbol) || is<Outgoing>(symbol);
    return in_frame && function.stacked ? real(book ? book_frame_pointer : flat_stack_pointer) : Register{};
}

void add_bases_to_indices(const Module& module, Function& function) {
    for (const BlockId block : function.order) {
        std::vector<Instruction>& old = function[block].instructions;
        const auto needs_sum = [&](const Instruction& one) { return one.s && base_of(module, function, one.symbol); };
        const auto sums = std::ranges::count_if(old, needs_sum);
        if (sums == 0) continue;

        std::vector<Instruction> code;
        code.reserve(old.size() + sums);
        for (Instruction& instruction : old) {
            if (needs_sum(instruction)) {
                const Register sum = function.add_value("t");
                const Register base = base_of(module, function, instruction.symbol);
                code.push_back(operation(Opcode::ADD, sum, instruction.s, base, instruction.position));
                code.back().comment = "add the base";
                instruction.s = sum;
            }
            code.push_back(std::move(instruction));
        }
        old = std::move(code);
    }
}

void store_arguments(Function& function, std::size_t first, const std::function<Constant(std::size_t)>& word) {
    const auto has_surplus = [&](const Instruction& call) { return call.arguments.size() > first; };
    for (const BlockId block : function.order) {
        if (std::ranges::none_of(function[block].instructions, has_surplus)) continue;
        std::vector<Instruction> code;
        for (Instruction& instruction : function[block].instructions) {
            for (std::size_t i = first; i < instruction.arguments.size(); ++i) {
                code.push_back(addressed(Opcode::ST, instruction.arguments[i], word(i), {}, instruction.position));
                code.back().comment = "pass argument";
            }
            if (has_surplus(instruction)) instruction.arguments.resize(first);
            code.push_back(std::move(instruction));
        }
        function[block].instructions = std::move(code);
    }
}

void place_slot(Function& function, SlotId id, Layout layout) {
    Slot& slot = function.slots[id];
    if (slot.offset) return;
    const Word before = function.frame_words;
    function.frame_words = more_memory(before, slot.words, function.position);
    slot.offset = layout == Layout::book ? 1 - function.frame_words : before;
}

Word more_memory(Word words, Word more, Position position) {
    if (more <= runtime::max_data_words - words) return words + more;
    throw Refusal{position, "the program's data needs more than the machine's limit of " +
                                std::to_string(runtime::max_data_words) + " words"};
}

Constant argument_word(Module& module, std::size_t index) {
    constexpr std::string_view name = ".arguments";
    if (module.globals.empty() || module.globals[GlobalId(module.globals.size() - 1)].description.name != name) {
        module.globals.add({.description = {.name = std::string(name)}});
    }
    const GlobalId area(module.globals.size() - 1);
    module.globals[area].words = std::max(module.globals[area].words, static_cast<Word>(index) + 1);
    return {area, static_cast<Word>(index)};
}

tm::Program without_code(const Module& module) {
    tm::Program program{.machine = module.machine,
                        .data_words = module.data_words,
                        .strings = module.strings,
                        .imports = module.imports,
                        .source_name = module.source_name};
    if (module.stage != Stage::framed) return program;

    const bool book = module.layout == Layout::book;
    for (const Global& global : module.globals) {
        const Word address = global.description.offset - (book ? 1 : 0);
        if (!global.initial.empty()) program.data.push_back({address, global.initial});
        if (!global.description.name.starts_with('.')) program.globals.push_back(global.description);
    }
    Word largest = 0;
    for (const Function& function : module.functions) {
        if (function.stacked) largest = std::max(largest, function.frame_words);
    }
    if (book || largest > 0) program.stack = {book ? book_frame_pointer : flat_stack_pointer, !book, largest};
    return program;
}

}  // namespace cminus::mir
