#include "passes/targets/tm/annotate.hpp"

#include "ir/tmir/frame.hpp"
#include "support/text.hpp"

namespace cminus::tmir {
namespace {

/// Of the word in memory that the operation is about, if that has one.
std::string_view name_in_memory(const ModuleData& module, const FunctionData& function, const Operation& one) {
    const bool is_spilled = one.origin == Operation::Origin::spill || one.origin == Operation::Origin::reload;
    if (is_spilled && one.r.value && !function.is_constant(one.r.value))
        return function.values[one.r.value].name;  // Its slot may be shared.
    if (const auto* global = get_if<GlobalId>(&one.symbol)) return module.globals[*global].name;
    if (const auto* slot = get_if<SlotId>(&one.symbol)) return function.slots[*slot].name;
    return {};
}

}  // namespace

std::vector<std::string_view> source_lines(const Source& source, const ModuleData& module) {
    constexpr std::size_t longest = 100;
    if (source.name != module.source_name) return {};
    std::vector<std::string_view> lines = split_lines(source.text);
    for (std::string_view& line : lines)
        line = clip(line.substr(std::min(line.size(), line.find_first_not_of(" \t"))), longest);
    return lines;
}

std::string comment_on(const ModuleData& module, const FunctionData& function, const Operation& one) {
    const std::string_view word = name_in_memory(module, function, one);
    if (one.opcode == LD) return std::string("load ").append(word.empty() ? "element" : word);
    if (one.opcode == ST) return std::string("store ").append(word.empty() ? "element" : word);
    if (!word.empty()) return std::string("address of ").append(word);

    if (!one.opcode->writes_r || !one.r.value || function.is_constant(one.r.value)) return {};
    const std::string& result = function.values[one.r.value].name;
    if (result == "t") return {};
    return (one.origin == Operation::Origin::move ? "move " : "set ") + result;
}

tm::Function describe_function(const ModuleData& module, const FunctionData& function) {
    // The flat layout's stack pointer moves within a function, so nothing has a constant offset from it.
    const bool frame_moves = !has_book_layout(module) && function.stacked;
    tm::Function described{.name = function.name, .frame = describe_frame(module, function)};
    for (const Variable& variable : function.variables) {
        tm::Variable place{.name = variable.name,
                           .scalar = variable.type.scalar,
                           .dimensions = variable.type.dimensions,
                           .by_reference = variable.value && !variable.type.dimensions.empty(),
                           .optimised_away = !variable.slot || frame_moves,
                           .first_line = variable.first_line,
                           .last_line = variable.last_line};
        if (!place.optimised_away) {
            if (const Register base = base_of(module, function, variable.slot)) place.base = base.number;
            place.offset = *function.slots[variable.slot].offset;
        }
        described.variables.push_back(std::move(place));
    }
    return described;
}

}  // namespace cminus::tmir
