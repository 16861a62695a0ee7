#include "tm/debug/symbols.hpp"

#include <algorithm>

#include "support/text.hpp"

namespace cminus::tm {

Symbols::Symbols(const Program& program) : program_(program) {
    for (const Function& function : program.functions) {
        if (function.begin < function.end) by_address_.push_back(&function);
    }
    std::ranges::stable_sort(by_address_, {}, &Function::begin);
    for (const Annotation& note : program.annotations) {
        if (note.source_line == 0) continue;
        lines_.push_back(note.source_line);
        for (const std::string_view heading : note.heading) {
            const std::string label = std::to_string(note.source_line) + ": ";
            if (heading.starts_with(label)) texts_.emplace(note.source_line, heading.substr(label.size()));
        }
    }
    std::ranges::sort(lines_);
}

const Function* Symbols::function_at(Word address) const {
    const auto after =
        std::ranges::upper_bound(by_address_, address, {}, [](const Function* each) { return Word{each->begin}; });
    return after != by_address_.begin() && address < after[-1]->end ? after[-1] : nullptr;
}

const Function* Symbols::function_named(std::string_view name) const {
    const auto found = std::ranges::find(program_.functions, name, &Function::name);
    return found == program_.functions.end() ? nullptr : &*found;
}

std::uint32_t Symbols::next_line_with_code(Word line) const {
    const auto found = std::lower_bound(lines_.begin(), lines_.end(), line);
    return found == lines_.end() ? 0 : *found;
}

std::string Symbols::source_text(std::uint32_t line) const {
    constexpr std::size_t widest = 100;
    const auto found = texts_.find(line);
    return found == texts_.end() ? "" : printable(found->second, widest);
}

}  // namespace cminus::tm
