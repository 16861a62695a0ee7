#include "ir/tmir/program.hpp"

#include <algorithm>

#include "tm/writer.hpp"

namespace cminus::tmir {

Listing print(const Program& program) {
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

std::vector<std::string> verify(const Program& program) {
    if (program.annotations.size() != program.code.size()) return {"each instruction needs one annotation"};
    for (const tm::Instruction& instruction : program.code) {
        const bool valid = std::max({instruction.r, instruction.s, instruction.t}) < tm::register_count &&
                           runtime::wrap(instruction.d, program.machine.word_bits) == instruction.d &&
                           (program.machine.extended || tm::info(instruction.opcode).classic);
        if (!valid) return {"this machine has no instruction " + tm::to_string(instruction)};
        const bool names_import = instruction.d >= 0 && instruction.d < std::ssize(program.imports);
        if (instruction.opcode == tm::Opcode::CALLC && !names_import)
            return {"there is no import for " + tm::to_string(instruction)};
    }
    return {};
}

Program empty_program(const ModuleData& module) {
    return {.machine = module.machine,
            .data_words = module.data_words,
            .strings = module.strings,
            .imports = module.imports,
            .source_name = module.source_name};
}

Program program_without_code(const Framed& module) {
    Program program = empty_program(module);
    const bool book = has_book_layout(module);
    for (const Global& global : module.globals) {
        // An offset from `gp` becomes an address that counts from the end of memory.
        const Word address = book ? global.offset - 1 : global.offset;
        for (const auto& [offset, words] : global.initial.runs()) program.data.push_back({address + offset, words});
        if (global.name.starts_with('.')) continue;
        program.globals.push_back({.name = global.name,
                                   .scalar = global.type.scalar,
                                   .dimensions = global.type.dimensions,
                                   .base = book ? std::optional(gp.number) : std::nullopt,
                                   .offset = global.offset});
    }

    Word largest_frame = 0;
    for (const FunctionData& function : module.functions) {
        if (function.stacked) largest_frame = std::max(largest_frame, function.frame_words);
    }
    const Convention& convention = *module.convention;
    if (book || largest_frame > 0) program.stack = {convention.stack_pointer, !convention.slots_go_down, largest_frame};
    return program;
}

}  // namespace cminus::tmir
