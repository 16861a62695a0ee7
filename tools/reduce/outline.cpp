#include "tools/reduce/outline.hpp"

#include <algorithm>
#include <optional>

namespace cminus::reduce {
namespace {

/// Of a binary operator.
std::optional<int> precedence_of(std::string_view word) {
    if (word == "=") return 0;
    if (is_one_of(word, {"?", ":"})) return 1;
    if (is_one_of(word, {"&&", "||"})) return 2;
    if (is_one_of(word, {"<", "<=", ">", ">=", "==", "!="})) return 3;
    if (is_one_of(word, {"+", "-"})) return 4;
    if (is_one_of(word, {"*", "/", "%"})) return 5;
    return word == "^" ? std::optional(6) : std::nullopt;
}

}  // namespace

Outline::Outline(const Words& program) : words(program), partner_(partners_of(program)) {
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
    // In SysY `for` is an ordinary name, and so `for(x);` is a call.
    const bool has_brackets = is_one_of(words[at], {"if", "while", "for"}) && words[at + 1] == "(";
    const bool is_call = has_brackets && words[at] == "for" && split(group(at + 1).inside(), ";").size() == 1;
    if (words[at] == "{" || (has_brackets && !is_call)) return read_control(at);
    std::size_t end = at;
    for (; words[end] != ";"; end = after(end)) {
        if (words[end] == "{" && (words[end - 1] == ")" || (words[end - 1] == "=" && words[end - 2] == ")"))) {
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
        if (words[at] == "if" && next < words.size() && words[next] == "else")
            control.parts.push_back(read_statement(next + 1));
        control.span = {at, control.parts.back().end};
    }
    controls[index] = control;
    return control.span;
}

void Outline::read_simple(Span span) {
    const Span content{span.begin, span.end - 1};
    const bool reads = content.size() == 2 && words[span.begin] == "read";
    const bool keyword = reads || is_one_of(words[span.begin], {"return", "print"});
    const bool declares = !keyword && content.size() > 1 && is_name(words[span.begin]) &&
                          (words[span.begin + 1] == ":" || is_name(words[span.begin + 1]));
    (declares ? declarations : simple_statements).push_back(span);
    if (!declares) return read_expressions({content.begin + (keyword ? 1 : 0), content.end});
    read_declaration(content);
}

void Outline::read_declaration(Span span) {
    const bool name_first = words[span.begin + 1] == ":";
    const Span declarators{span.begin + (name_first ? 0 : words[span.begin] == "const" ? 2 : 1), span.end};
    lists.push_back(declarators);
    for (const Span declarator : items(declarators)) {
        const std::vector<Span> sides = split(declarator, "=");
        for (std::size_t at = sides[0].begin; at < sides[0].end; at = after(at)) {
            if (words[at] == "[") read_expression(group(at).inside());
        }
        if (sides.size() != 2) continue;
        initialisers.push_back({sides[0].end, declarator.end});
        read_expression(sides[1]);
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
    if (words[span.begin] == "{") lists.push_back(span.inside());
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
    if (is_one_of(words[span.begin], {"-", "+", "!", "~", "#"})) return {{span.begin + 1, span.end}};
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
