#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <string>

#include "tm/format/directives.hpp"

namespace cminus::tm {
namespace {

std::string quote_bytes(std::string_view text) {
    std::string result = "\"";
    for (const char c : text) {
        if (c == '\n') {
            result += "\\n";
        } else if (c == '"' || c == '\\') {
            result += {'\\', c};
        } else if (c < ' ' || c > '~' || (c == ' ' && result.back() == ' ')) {
            result += fmt::format("\\x{:02X}", static_cast<unsigned char>(c));
        } else {
            result += c;
        }
    }
    return result + '"';
}

/// Quoted only where it has to be.
std::string spell_name(std::string_view name) {
    const auto plain = [](char c) { return c > ' ' && c <= '~' && c != '"'; };
    return !name.empty() && std::ranges::all_of(name, plain) ? std::string(name) : quote_bytes(name);
}

std::string_view spell_scalar(Scalar scalar) { return scalar_words[static_cast<std::size_t>(scalar)]; }

std::string spell_import(const Import& import) {
    std::string text =
        fmt::format("import {} {}", spell_name(import.name), import.result ? spell_scalar(*import.result) : "void");
    for (const auto& parameter : import.parameters) {
        text += fmt::format(" {}{}", spell_scalar(parameter.scalar), parameter.array ? "[]" : "");
    }
    return import.library == Library::sysy ? text + " from sysy" : text;
}

std::string spell_variable(std::string_view keyword, const Variable& variable) {
    std::string text = fmt::format("{} {} {}", keyword, spell_name(variable.name), spell_scalar(variable.scalar));
    for (const Word size : variable.dimensions) text += fmt::format("[{}]", size);
    if (variable.optimised_away) {
        text += " gone";
    } else {
        text += fmt::format(" at {}", variable.offset);
        if (variable.base) text += fmt::format("({})", *variable.base);
    }
    if (variable.by_reference) text += " indirect";
    if (variable.first_line || variable.last_line) {
        text += fmt::format(" scope {} {}", variable.first_line, variable.last_line);
    }
    return text;
}

std::string spell_frame(const FrameLayout& frame) {
    std::string text = fmt::format("frame {}", frame_words[frame.on_stack ? 1 : 0]);
    for (const auto& [role, name, offset, words] : frame.slots) {
        text +=
            fmt::format(" {} {} {} {}", role_words[static_cast<std::size_t>(role)], spell_name(name), offset, words);
    }
    return text;
}

/// `ADDRESS:LINE` wherever the line changes.
void write_source_lines(const Program& program, const DirectiveSink& sink) {
    std::string text = "lines";
    std::uint32_t line = 0;
    for (std::size_t address = 0; address < program.annotations.size(); ++address) {
        if (program.annotations[address].source_line == line) continue;
        line = program.annotations[address].source_line;
        text.append(1, ' ')
            .append(fmt::format_int(address).c_str())
            .append(1, ':')
            .append(fmt::format_int(line).c_str());
    }
    if (text != "lines") sink(text);
}

void write_marked_addresses(const Program& program, const DirectiveSink& sink) {
    std::array<std::string, transfer_words.size()> transfers;
    std::array<std::string, fault_words.size()> faults;
    for (std::size_t address = 0; address < program.annotations.size(); ++address) {
        const Annotation& note = program.annotations[address];
        const auto add_to = [&](std::string& list) { list.append(1, ' ').append(fmt::format_int(address).c_str()); };
        if (note.transfer != Transfer::none) add_to(transfers[static_cast<std::size_t>(note.transfer)]);
        if (note.fault) add_to(faults[static_cast<std::size_t>(*note.fault)]);
    }
    for (std::size_t kind = 0; kind < transfers.size(); ++kind) {
        if (!transfers[kind].empty()) sink(fmt::format("{}{}", transfer_words[kind], transfers[kind]));
    }
    for (std::size_t kind = 0; kind < faults.size(); ++kind) {
        if (!faults[kind].empty()) sink(fmt::format("faults {}{}", fault_words[kind], faults[kind]));
    }
}

}  // namespace

Word format_version(const Program& program) {
    return oldest_format_version(program.machine, program.imports, least_data_words(program));
}

void write_header(const Program& program, const DirectiveSink& sink) {
    const Machine& machine = program.machine;
    sink(fmt::format("{} {} {}{}", format_keyword, format_version(program),
                     machine.extended ? fmt::format("extended {}", machine.word_bits) : "classic",
                     machine.real_bits == 64 ? " double" : ""));
    if (!program.source_name.empty()) sink("source " + spell_name(program.source_name));
    if (program.data_words) sink(fmt::format("memory {}", program.data_words));
    if (const auto& stack = program.stack) {
        sink(fmt::format("stack {} {} {}", stack->pointer, stack->grows_up ? "up" : "down", stack->largest_frame));
    }
    for (const Data& data : program.data) {
        sink(fmt::format("data {}{}{}", data.address, data.words.empty() ? "" : " ", fmt::join(data.words, " ")));
    }
    for (std::size_t address = 1; address < program.strings.size(); ++address) {
        sink(fmt::format("string {} {}", address, quote_bytes(program.strings[address])));
    }
    for (const Import& import : program.imports) sink(spell_import(import));
}

void write_debug_tables(const Program& program, const DirectiveSink& sink) {
    for (const Variable& global : program.globals) sink(spell_variable("global", global));
    for (const Function& function : program.functions) {
        sink(fmt::format("function {} {} {}", spell_name(function.name), function.begin, function.end));
        for (const Variable& local : function.variables) sink(spell_variable("local", local));
        if (!function.frame.slots.empty()) sink(spell_frame(function.frame));
    }
    write_source_lines(program, sink);
    write_marked_addresses(program, sink);
}

}  // namespace cminus::tm
