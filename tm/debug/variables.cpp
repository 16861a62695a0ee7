#include "tm/debug/variables.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <unordered_map>

#include "support/suggest.hpp"
#include "support/text.hpp"

namespace cminus::tm {
namespace {

constexpr int most_elements_shown = 24;
constexpr int deepest_subscripts = 16;

bool skip_character(std::string_view& text, char expected) {
    text = trim(text);
    if (!text.starts_with(expected)) return false;
    text.remove_prefix(1);
    return true;
}

}  // namespace

Scope::Scope(const Cpu& cpu, const Function* function, std::uint32_t line,
             const std::array<Word, register_count>& registers)
    : cpu_(cpu), registers_(registers) {
    std::unordered_map<std::string_view, std::size_t> positions;
    const auto offer = [&](const Variable& variable) {
        const auto [known, is_new] = positions.emplace(variable.name, visible_.size());
        if (is_new) visible_.push_back(&variable);
        // Of two scopes that hold the line, the inner one starts later.
        if (variable.first_line > visible_[known->second]->first_line) visible_[known->second] = &variable;
    };
    for (const Variable& local : function ? std::span(function->variables) : std::span<const Variable>()) {
        if (local.last_line == 0 || (local.first_line <= line && line <= local.last_line)) offer(local);
    }
    for (const Variable& global : cpu.program.globals) {
        const bool is_generated = global.name.find('.') != std::string::npos;
        if (!is_generated) offer(global);
    }
}

Place Scope::place_of(const Variable& variable) const {
    Place place{variable.scalar, variable.dimensions, std::nullopt};
    if (variable.optimised_away) return place;
    const Word address = add(variable.offset, variable.base ? registers_[*variable.base] : 0, cpu_.bits());
    place.address = variable.by_reference && cpu_.memory.contains(address) ? cpu_.memory.load(address) : address;
    return place;
}

Place Scope::element(const Place& array, Word index) const {
    Place part{array.scalar, array.dimensions.subspan(1), std::nullopt};
    Word offset = index;
    for (const Word size : part.dimensions) offset = multiply(offset, size, 64);
    if (array.address) part.address = add(*array.address, offset, 64);
    return part;
}

Place Scope::find(std::string_view expression) const {
    const Place place = parse(expression, 0);
    if (!trim(expression).empty()) throw CommandError("Expected a variable, such as x or a[i].");
    return place;
}

Place Scope::parse(std::string_view& text, int depth) const {
    text = trim(text);
    const std::string_view name = text.substr(0, text.find_first_of("[] "));
    text.remove_prefix(name.size());
    const auto variable = std::ranges::find(visible_, name, &Variable::name);
    if (variable == visible_.end()) {
        std::vector<std::string_view> names;
        for (const Variable* each : visible_) names.push_back(each->name);
        const std::string hint = did_you_mean(name, names);
        throw CommandError(
            fmt::format("No variable '{}' here{}", printable(name), hint.empty() ? "." : printable(hint)));
    }
    Place place = place_of(**variable);
    while (skip_character(text, '[')) {
        if (place.dimensions.empty()) throw CommandError(fmt::format("Too many subscripts for '{}'.", printable(name)));
        const Word index = parse_subscript(text, depth), size = place.dimensions.front();
        if (!skip_character(text, ']')) throw CommandError("Expected ']'.");
        if (index < 0 || (size > 0 && index >= size))
            throw CommandError(fmt::format("Subscript {} is out of range.", index));
        place = element(place, index);
    }
    return place;
}

Word Scope::parse_subscript(std::string_view& text, int depth) const {
    text = trim(text);
    Word index = 0;
    if (const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), index);
        error == std::errc{}) {
        text.remove_prefix(end - text.data());
        return index;
    }
    if (depth == deepest_subscripts) throw CommandError("The subscripts nest too deeply.");
    const Place place = parse(text, depth + 1);
    if (!place.address) throw CommandError("The subscript was optimised away.");
    if (!place.dimensions.empty() || !cpu_.memory.contains(*place.address))
        throw CommandError("The subscript has no value.");
    return cpu_.memory.load(*place.address);
}

std::string Scope::show(const Place& place) const {
    int room = most_elements_shown;
    return place.address ? show(place, room) : "<optimised away>";
}

std::string Scope::show(const Place& place, int& room) const {
    if (place.dimensions.empty()) {
        --room;
        const bool readable = cpu_.memory.contains(*place.address);
        return readable ? show_word(place.scalar, cpu_.memory.load(*place.address)) : "<outside memory>";
    }
    const Word size = place.dimensions.front();
    if (size == 0) {
        --room;
        return fmt::format("<array at {}>", *place.address);
    }
    std::string text = "{";
    for (Word index = 0; index < size; ++index) {
        if (index > 0) text += ", ";
        if (room <= 0) return text + "...}";
        text += show(element(place, index), room);
    }
    return text + "}";
}

std::string Scope::show_word(Scalar scalar, Word word) const {
    switch (scalar) {
        case Scalar::integer: break;
        case Scalar::boolean: return word ? "true" : "false";
        case Scalar::character: return fmt::format("'{}'", printable(std::string(1, static_cast<char>(word))));
        case Scalar::real:
            return cpu_.real_bits() == 32 ? fmt::format("{}", to_float(word)) : fmt::format("{}", to_real(word, 64));
        case Scalar::string:
            if (const auto text = cpu_.host.string_at(word)) return fmt::format("\"{}\"", printable(*text));
            return fmt::format("<no string at {}>", word);
    }
    return std::to_string(word);
}

}  // namespace cminus::tm
