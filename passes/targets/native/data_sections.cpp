#include "passes/targets/native/data_sections.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "passes/targets/native/isa.hpp"

namespace cminus::native {
namespace {

class DataWriter {
public:
    DataWriter(const hosted::Unit& unit, ModuleData& module)
        : unit_(unit), module_(module), first_label_(module.globals.size() + unit.code.globals.size()) {}

    void run() {
        for (const GlobalId id : unit_.code.globals.ids()) define_global(id);
        if (unit_.code.strings.size() > 1) add("    .section .rodata");
        for (std::size_t index = 1; index < unit_.code.strings.size(); ++index) {
            module_.globals.add({label_of(StringId(index))});
            add(label_of(StringId(index)) + ":");
            add("    .string " + quoted_for_assembler(unit_.code.strings[index]));
        }
    }

private:
    void add(std::string text, std::uint32_t line = 0) { module_.data.add(std::move(text), line); }
    Word word_bytes() const { return unit_.code.machine.word_bits / 8; }
    std::string label_of(StringId string) const { return fmt::format(".Lstring{}", first_label_ + string.index); }

    std::string spell(const tac::Operand& word) const {
        if (const auto* string = get_if<StringId>(&word)) return string->index == 0 ? "0" : label_of(*string);
        const auto* number = get_if<tac::Real>(&word);
        return fmt::to_string(number ? number->bits : *tac::constant_of(word));
    }

    void define_global(GlobalId id) {
        const tac::Global& global = unit_.code.globals[id];
        const std::string& symbol = unit_.global_symbols[id];
        module_.globals.add({symbol, global.type, global.words, {}, global.position});

        const std::string_view small = global.words == 1 ? module_.target->isa->small_data : "";
        add(fmt::format("    .section .{}{}", small, global.initial.empty() ? R"(bss,"aw",@nobits)" : R"(data,"aw")"));
        add(fmt::format("    .balign {}", global.words == 1 ? word_bytes() : 16));
        add(symbol + ":", global.position.line);
        Word defined = 0;
        for (const auto& [offset, words] : global.initial.runs()) {
            skip(offset - defined);
            list(words);
            defined = offset + std::ssize(words);
        }
        skip(global.words - defined);
    }

    void skip(Word words) {
        if (words > 0) add(fmt::format("    .zero {}", words * word_bytes()));
    }

    void list(const std::vector<tac::Operand>& words) {
        constexpr std::size_t words_on_a_line = 8;
        for (std::size_t first = 0; first < words.size(); first += words_on_a_line) {
            std::vector<std::string> line;
            for (std::size_t i = first; i < std::min(first + words_on_a_line, words.size()); ++i)
                line.push_back(spell(words[i]));
            add(fmt::format("    .{} {}", word_bytes() == 8 ? "quad" : "long", fmt::join(line, ", ")));
        }
    }

    const hosted::Unit& unit_;
    ModuleData& module_;
    std::size_t first_label_;
};

}  // namespace

void define_data(const hosted::Unit& unit, ModuleData& module) { DataWriter(unit, module).run(); }

std::string quoted_for_assembler(std::string_view text) {
    std::string quoted = "\"";
    for (const char c : text) {
        const auto byte = static_cast<unsigned char>(c);
        const bool is_plain = byte >= ' ' && byte <= '~' && c != '"' && c != '\\';
        quoted += is_plain ? std::string(1, c) : c == '\n' ? "\\n" : fmt::format("\\{:03o}", byte);
    }
    return quoted + '"';
}

}  // namespace cminus::native
