#include "tools/reduce/values.hpp"

#include <algorithm>
#include <optional>

#include "support/text.hpp"

namespace cminus::reduce {
namespace {

/// Printed on both sides of the value, to tell it from the program's own output.
constexpr std::string_view marker = "918273645";
constexpr std::size_t most_values = 3;

std::optional<Span> innermost_statement(const Outline& program, Span expression) {
    std::optional<Span> innermost;
    const auto consider = [&](Span statement) {
        if (statement.holds(expression) && (!innermost || innermost->holds(statement))) innermost = statement;
    };
    for (const Control& control : program.controls) {
        if (control.condition.holds(expression)) consider(control.span);
    }
    for (const Span statement : program.simple_statements) consider(statement);
    return innermost;
}

std::vector<std::string_view> marked_texts(std::string_view output) {
    std::vector<std::string_view> texts;
    bool is_inside = false;
    for (std::size_t at = output.find(marker); at != output.npos; at = output.find(marker)) {
        if (is_inside) texts.push_back(trim(output.substr(0, at)));
        is_inside = !is_inside;
        output.remove_prefix(at + marker.size());
    }
    return texts;
}

bool is_constant(std::string_view text) {
    if (text.starts_with('-')) text.remove_prefix(1);
    return !text.empty() && (is_number(text) || is_one_of(text, {"true", "false"}));
}

}  // namespace

std::vector<Words> values_of(const Outline& program, Span expression, const std::string& printer,
                             const Reference& reference) {
    const std::optional<Span> statement = innermost_statement(program, expression);
    if (!statement) return {};
    const Words mark = print_statement(printer, {std::string(marker)});
    const Words probe = print_statement(printer, slice(program.words, expression));
    const Words probed = joined({{"{"}, mark, probe, mark, slice(program.words, *statement), {"}"}});
    const std::string output = reference(edited(program.words, {{*statement, probed}}));

    std::vector<Words> values;
    for (const std::string_view text : marked_texts(output)) {
        if (values.size() == most_values || !is_constant(text)) break;
        const Words value = spelt(std::string(text));
        if (std::ranges::find(values, value) == values.end()) values.push_back(value);
    }
    return values;
}

}  // namespace cminus::reduce
