#include "tools/fuzz/generator/spelling.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cstdlib>

#include "runtime/arithmetic.hpp"
#include "tools/common/random.hpp"

namespace cminus::fuzz {

bool Speller::at_times(int percent, std::uint64_t subject) const {
    return Random(Random(seed_ + percent).next() ^ subject).percent(percent);
}

// Operators

Speller::Binding Speller::binding_of(std::string_view symbol) const {
    if (symbol == "&&" && groups_as_c()) return Binding::conjunction;
    if (symbol == "&&" || symbol == "||") return Binding::logic;
    if ((symbol == "==" || symbol == "!=") && groups_as_c()) return Binding::equality;
    if (symbol == "+" || symbol == "-") return Binding::sum;
    if (symbol == "*" || symbol == "/" || symbol == "%") return Binding::product;
    return symbol == "^" ? Binding::power : Binding::order;
}

std::string Speller::text(const Expression& expression, Binding weakest) const {
    const Phrase made = phrase(expression);
    return made.binding < weakest ? "(" + made.text + ")" : made.text;
}

std::string Speller::list(const std::vector<Expression>& items, std::string_view separator) const {
    std::string joined;
    for (const Expression& item : items) joined += std::string(joined.empty() ? "" : separator) + text(item);
    return joined;
}

Speller::Phrase Speller::phrase(const Expression& expression) const {
    const std::vector<Expression>& operands = expression.operands;
    const std::string symbol(expression.symbol);
    switch (expression.kind) {
        case Expression::Kind::literal: return constant(expression);
        case Expression::Kind::place:
            return {expression.variable->name + (operands.empty() ? "" : "[" + list(operands, "][") + "]")};
        case Expression::Kind::unary:
            return {symbol + text(operands[0], Binding::atom),
                    symbol == "!" && !groups_as_c() ? Binding::logic : Binding::prefix};
        case Expression::Kind::binary: return infix(expression);
        case Expression::Kind::choice:
            return {fmt::format("{} ? {} : {}", text(operands[0], Binding::logic), text(operands[1], Binding::logic),
                                text(operands[2], Binding::choice)),
                    Binding::choice};
        case Expression::Kind::convert: return phrase(operands[0]);
        case Expression::Kind::assign: return assignment(operands[0], operands[1]);
        case Expression::Kind::increment: return {text(operands[0]) + symbol};
        case Expression::Kind::length:
            if (dialect_.extensions && at_times(20, operands[0].variable->number)) {
                return {"array_length(" + text(operands[0]) + ")"};
            }
            return {"#" + text(operands[0]), Binding::prefix};
        case Expression::Kind::call: return {expression.function->name + "(" + list(operands, ", ") + ")"};
        case Expression::Kind::library:
            return {expression.type == Type::string ? symbol : symbol + "(" + list(operands, ", ") + ")"};
        case Expression::Kind::read: return {read(expression.type)};
    }
    return {};
}

/// Where the languages disagree about how comparisons and logic group, those are bracketed inside one another.
Speller::Phrase Speller::infix(const Expression& expression) const {
    std::string_view symbol = expression.symbol;
    const Binding binding = binding_of(symbol);
    const auto tighter = static_cast<Binding>(static_cast<int>(binding) + 1);
    const bool chains = binding >= Binding::sum || groups_as_c();
    if (dialect_.language == Language::tiny && symbol == "==") symbol = "=";
    if (dialect_.language == Language::tiny && symbol == "!=") symbol = "<>";
    const std::string left = text(expression.operands[0], chains ? binding : tighter);
    return {fmt::format("{} {} {}", left, symbol, text(expression.operands[1], tighter)), binding};
}

Speller::Phrase Speller::assignment(const Expression& target, const Expression& source) const {
    const bool is_tiny = dialect_.language == Language::tiny;
    if (dialect_.read_statement && source.kind == Expression::Kind::read) {
        return {is_tiny ? "read " + text(target) : "read(" + text(target) + ")"};
    }
    return {text(target) + (is_tiny ? " := " : " = ") + text(source), Binding::assignment};
}

std::string Speller::read(Type type) const {
    if (dialect_.language != Language::sysy) return "input()";
    return type == Type::real ? "getfloat()" : "getint()";
}

// Literals

Speller::Phrase Speller::constant(const Expression& expression) const {
    const std::int64_t value = expression.value;
    switch (expression.type) {
        case Type::boolean: return {value != 0 ? "true" : "false"};
        case Type::character: return {character(static_cast<char>(value))};
        case Type::real: return {real(value)};
        case Type::string: return {fmt::format("\"{}\"", string_literals[value])};
        case Type::none:
        case Type::integer: break;
    }
    return integer(value);
}

Speller::Phrase Speller::integer(std::int64_t value) const {
    const bool is_sysy = dialect_.language == Language::sysy;
    if (dialect_.other_bases && value >= 0) {
        if (at_times(10, value)) return {fmt::format("0x{:X}", value)};
        if (at_times(8, value)) return {is_sysy ? fmt::format("0{:o}", value) : fmt::format("0b{:b}", value)};
    }
    if (value >= 0) return {std::to_string(value)};
    if (dialect_.other_bases && is_sysy && dialect_.extensions && at_times(10, value)) {
        return {fmt::format("0x{:x}", static_cast<std::uint32_t>(value))};
    }
    if (dialect_.negation) return {std::to_string(value), Binding::prefix};
    if (value == runtime::smallest_word(dialect_.bits)) return {fmt::format("0 - {} - 1", -(value + 1)), Binding::sum};
    return {fmt::format("0 - {}", -value), Binding::sum};
}

std::string Speller::real(std::size_t index) const {
    std::string digits(real_literals[index]);
    const bool is_sysy = dialect_.language == Language::sysy;
    if (dialect_.other_bases && at_times(25, index)) return digits + "e+0";
    if (dialect_.other_bases && is_sysy && at_times(30, index)) {
        return fmt::format("{:a}", double{std::strtof(digits.c_str(), nullptr)});
    }
    if ((is_sysy || dialect_.language == Language::cminusf) && at_times(35, index)) {
        if (digits.ends_with(".0")) return digits.substr(0, digits.size() - 1);
        if (digits.starts_with("0.")) return digits.substr(1);
    }
    return digits;
}

std::string Speller::character(char value) const {
    if (value == '\t') return R"('\t')";
    if (dialect_.other_bases && at_times(30, value)) return fmt::format(R"('\0x{:02X}')", static_cast<int>(value));
    return fmt::format("'{}'", value);
}

// Initialisers. A subject names one row of one variable.

std::string Speller::initialiser(const Variable& variable) const {
    if (variable.extents.empty()) return text(variable.initialiser.front());
    return braced(variable.initialiser, variable.extents, variable.number + 1).text;
}

Speller::Item Speller::braced(std::span<const Expression> values, std::span<const std::int64_t> extents,
                              std::uint64_t subject) const {
    std::vector<Item> items;
    add_items(items, values, extents, subject, true);
    const bool drops_zeros = dialect_.partial_initialisers && at_times(85, subject);
    while (drops_zeros && !items.empty() && items.back().is_zero) items.pop_back();
    std::string joined;
    for (const Item& item : items) joined += (joined.empty() ? "" : ", ") + item.text;
    return {"{" + joined + "}", std::ranges::all_of(items, &Item::is_zero)};
}

/// A brace opens the largest row that starts there. So the first row of one that has no braces can have none either.
void Speller::add_items(std::vector<Item>& items, std::span<const Expression> values,
                        std::span<const std::int64_t> extents, std::uint64_t subject, bool just_opened) const {
    const std::size_t row_size = values.size() / extents.front();
    for (std::size_t at = 0; at < values.size(); at += row_size) {
        const std::span<const Expression> row = values.subspan(at, row_size);
        const std::uint64_t row_subject = subject * 131 + at;
        const bool may_open = at > 0 || just_opened;
        if (extents.size() == 1) {
            items.push_back({text(row[0]), row[0].kind == Expression::Kind::literal && row[0].value == 0});
        } else if (!dialect_.partial_initialisers || (may_open && at_times(60, row_subject))) {
            items.push_back(braced(row, extents.subspan(1), row_subject));
        } else {
            add_items(items, row, extents.subspan(1), row_subject, false);
        }
    }
}

}  // namespace cminus::fuzz
