#include "passes/targets/llvm/spelling.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <array>
#include <bit>

namespace cminus::llvm {

std::string type_name(hosted::CType type) {
    constexpr std::array names{"i1", "i8", "i32", "i64", "float", "double", "i8*"};
    return names[static_cast<std::size_t>(type)];
}

std::string function_type(const hosted::CSignature& signature) {
    std::vector<std::string> parameters;
    for (const hosted::CType type : signature.parameters) parameters.push_back(type_name(type));
    if (signature.dots) {
        parameters.resize(*signature.dots);
        parameters.emplace_back("...");
    }
    return fmt::format("{} ({})", signature.result ? type_name(*signature.result) : "void",
                       fmt::join(parameters, ", "));
}

std::string escaped(std::string_view text) {
    std::string safe;
    for (const char c : text) {
        const auto byte = static_cast<unsigned char>(c);
        const bool is_plain = byte >= ' ' && byte <= '~' && c != '"' && c != '\\';
        safe += is_plain ? std::string(1, c) : fmt::format("\\{:02X}", byte);
    }
    return safe;
}

std::string branch_weights(tac::BranchCounts counts) {
    if (!counts.any()) return "";
    const std::int64_t scale = 1 + std::max(counts.if_true, counts.if_false) / INT32_MAX;  // A weight has 32 bits.
    return fmt::format(R"(, !prof !{{!"branch_weights", i32 {}, i32 {}}})", counts.if_true / scale,
                       counts.if_false / scale);
}

std::string UnitSpelling::word() const { return fmt::format("i{}", unit_.code.machine.word_bits); }

std::string UnitSpelling::type_name(tac::Type type) const {
    if (type == tac::Type::ptr) return word() + '*';
    return type == tac::Type::f32 ? "float" : type == tac::Type::f64 ? "double" : word();
}

std::string UnitSpelling::string_name(StringId string) const {
    return fmt::format("@.string.{}.{}", number_, string.index);
}

std::string UnitSpelling::string_type(StringId string) const {
    return fmt::format("[{} x i8]", unit_.code.strings[string.index].size() + 1);
}

Typed UnitSpelling::constant(const tac::Operand& operand) const {
    const runtime::Machine machine = unit_.code.machine;
    if (const auto* number = get_if<tac::Real>(&operand)) {
        // Even a single-precision constant is written as the bits of a double.
        const auto bits = std::bit_cast<std::uint64_t>(runtime::to_real(number->bits, machine.real_bits));
        return {type_name(tac::real_of(machine)), fmt::format("0x{:016X}", bits)};
    }
    if (const auto* string = get_if<StringId>(&operand)) {
        // The empty string is the null pointer, so that memory which was never set holds it.
        if (string->index == 0) return {"i64", "0"};
        return {"i64", fmt::format("ptrtoint ({}* {} to i64)", string_type(*string), string_name(*string))};
    }
    if (const auto* id = get_if<GlobalId>(&operand)) {
        const std::string type = contents(unit_.code.globals[*id], false).type,
                          symbol = '@' + unit_.global_symbols[*id];
        return {word() + '*', type == word() ? symbol : fmt::format("bitcast ({}* {} to {}*)", type, symbol, word())};
    }
    return {word(), fmt::to_string(*tac::constant_of(operand))};
}

Typed UnitSpelling::contents(const tac::Global& global, bool with_text) const {
    const auto as_word = [&](const tac::Operand& item) {
        const auto* number = get_if<tac::Real>(&item);
        return number ? fmt::to_string(number->bits) : constant(item).text;
    };
    if (global.words == 1) return {word(), global.initial.empty() ? "0" : as_word(*global.initial.find(0))};

    std::vector<std::string> types, parts;
    const auto add = [&](Word words, std::string text) {
        if (words == 0) return;
        types.push_back(fmt::format("[{} x {}]", words, word()));
        parts.push_back(std::move(text));
    };
    Word defined = 0;
    for (const auto& run : global.initial.runs()) {
        std::vector<std::string> items;
        for (std::size_t i = 0; with_text && i < run.words.size(); ++i)
            items.push_back(word() + ' ' + as_word(run.words[i]));
        add(run.offset - defined, "zeroinitializer");
        add(std::ssize(run.words), fmt::format("[{}]", fmt::join(items, ", ")));
        defined = run.end();
    }
    add(global.words - defined, "zeroinitializer");
    if (parts.size() == 1) return {types.front(), parts.front()};
    for (std::size_t i = 0; i < parts.size(); ++i) parts[i].insert(0, types[i] + ' ');
    return {fmt::format("{{ {} }}", fmt::join(types, ", ")), fmt::format("{{ {} }}", fmt::join(parts, ", "))};
}

void UnitSpelling::define_data(Listing& listing) const {
    for (const GlobalId id : unit_.code.globals.ids()) {
        const tac::Global& global = unit_.code.globals[id];
        listing.add(fmt::format("@{} = internal global {}", unit_.global_symbols[id], contents(global, true).whole()),
                    global.position.line);
    }
    for (std::size_t index = 1; index < unit_.code.strings.size(); ++index) {
        listing.add(fmt::format(R"({} = private constant {} c"{}\00")", string_name(StringId(index)),
                                string_type(StringId(index)), escaped(unit_.code.strings[index])));
    }
}

}  // namespace cminus::llvm
