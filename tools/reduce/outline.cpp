#include "tools/reduce/outline.hpp"

#include <algorithm>
#include <optional>

namespace cminus::reduce {
namespace {

/// Of a binary operator.
std::optional<int> precedence_of(std::string_view word) {
    if (word == "=") return 0;
    if (is_one_of(word, {"&&", "||"})) return 1;
    if (is_one_of(word, {"<", "<=", ">", ">=", "==", "!="})) return 2;
    if (is_one_of(word, {"+", "-"})) return 3;
    if (is_one_of(word, {"*", "/", "%"})) return 4;
    return word == "^" ? std::optional(5) : std::nullopt;
}

}  // namespace

Outline::Outline(const Words& program) : words(program) {
    std::vector<std::size_t> open;
    for (std::size_t at = 0; at < words.size(); ++at) {
        partner_.push_back(at);
        if (is_one_of(words[at], {"(", "[", "{"})) open.push_back(at);
        if (is_one_of(words[at], {")", "]", "}"})) {
            partner_[open.back()] = at;
            open.pop_back();
        }
    }
    read_sequence({0, words.size()});
}

std::vector<Span> Outline::items(Span span) const { return span.size() == 0 ? std::vector<Span>{} : split(span, ","); }

std::vector<Span> Outline::split(Span span, std::string_view separator) const {
    std::vector<Span> pieces{span};
    for (std::size_t at = span.begin; at < span.end; at = after(at)) {
        if (words[at] != separator) continue;
        pieces.back().end = at;
        pieces.push_back({at + 1, span.end});
    }
    return pieces;
}

void Outline::read_sequence(Span span) {
    const std::size_t index = sequences.size();
    sequences.emplace_back();
    for (std::size_t at = span.begin; at < span.end;) {
        const Span statement = read_statement(at);
        sequences[index].push_back(statement);
        at = statement.end;
    }
}

Span Outline::read_statement(std::size_t at) {
    if (is_one_of(words[at], {"{", "if", "while", "for"}) && !is_one_of(words[at + 1], {"=", "["}))
        return read_control(at);
    std::size_t end = at;
    for (; words[end] != ";"; end = after(end)) {
        if (words[end] == "{" && (words[end - 1] == ")" || words[end - 2] == ")")) {
            read_function({at, after(end)}, group(end).inside());
            return {at, after(end)};
        }
    }
    read_simple({at, end + 1});
    return {at, end + 1};
}

Span Outline::read_control(std::size_t at) {
    const std::size_t index = controls.size();
    controls.emplace_back();
    Control control;
    if (words[at] == "{") {
        control.span = group(at);
        control.parts = {control.span.inside()};
        read_sequence(control.span.inside());
    } else {
        control.condition = group(at + 1).inside();
        for (const Span part : split(control.condition, ";")) read_expression(part);
        control.parts = {read_statement(after(at + 1))};
        const std::size_t next = control.parts.back().end;
        if (words[at] == "if" && words[next] == "else") control.parts.push_back(read_statement(next + 1));
        control.span = {at, control.parts.back().end};
    }
    controls[index] = control;
    return control.span;
}

void Outline::read_simple(Span span) {
    const Span content{span.begin, span.end - 1};
    const bool keyword = is_one_of(words[span.begin], {"return", "print"});
    const bool declares = !keyword && content.size() > 1 && is_name(words[span.begin]) &&
                          (words[span.begin + 1] == ":" || is_name(words[span.begin + 1]));
    (declares ? declarations : simple_statements).push_back(span);
    if (!declares) return read_expressions({content.begin + (keyword ? 1 : 0), content.end});
    for (const Span declarator : items(content)) {
        if (const std::vector<Span> sides = split(declarator, "="); sides.size() == 2) read_expression(sides[1]);
    }
}

void Outline::read_function(Span span, Span body) {
    std::size_t open = span.begin;
    while (words[open] != "(") ++open;
    functions.push_back({span, words[span.begin + 1] == ":" ? span.begin : open - 1, group(open).inside(), body});
    read_sequence(body);
}

void Outline::read_expressions(Span span) {
    for (const Span item : items(span)) read_expression(item);
}

void Outline::read_expression(Span span) {
    if (span.size() == 0) return;
    const std::vector<Span> parts = operands(span);
    expressions.push_back({span, parts});
    for (const Span part : parts) read_expression(part);
}

/// The two sides of the loosest operator, or else what follows a prefix or stands in brackets.
std::vector<Span> Outline::operands(Span span) const {
    std::optional<std::size_t> loosest;
    for (std::size_t at = after(span.begin); at < span.end; at = after(at)) {
        const std::optional<int> precedence = precedence_of(words[at]);
        if (!precedence || precedence_of(words[at - 1]) || words[at - 1] == "!") continue;
        if (!loosest || (precedence <= precedence_of(words[*loosest]) && words[*loosest] != "=")) loosest = at;
    }
    if (loosest) return {{span.begin, *loosest}, {*loosest + 1, span.end}};
    if (is_one_of(words[span.begin], {"-", "!", "~"})) return {{span.begin + 1, span.end}};
    if (span.size() > 1 && is_one_of(words[span.end - 1], {"++", "--"})) return {{span.begin, span.end - 1}};
    std::vector<Span> parts;
    for (std::size_t at = span.begin; at < span.end; at = after(at)) {
        if (partner_[at] == at) continue;
        const std::vector<Span> inner = items(group(at).inside());
        parts.insert(parts.end(), inner.begin(), inner.end());
    }
    return parts;
}

}  // namespace cminus::reduce
