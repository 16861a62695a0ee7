#include "tools/reduce/edits.hpp"

#include <algorithm>
#include <array>

namespace cminus::reduce {
namespace {

Words bracketed(const Words& words) { return words.size() == 1 ? words : joined({{"("}, words, {")"}}); }

std::vector<std::size_t> uses_of(const Outline& program, const std::string& name, Span within) {
    std::vector<std::size_t> uses;
    for (std::size_t at = within.begin; at < within.end; ++at) {
        if (program.words[at] == name) uses.push_back(at);
    }
    return uses;
}

Span whole(const Outline& program) { return {0, program.words.size()}; }

/// The function that holds a span, or else the whole file.
Span region_of(const Outline& program, Span span) {
    for (const Definition& function : program.functions) {
        if (function.span.holds(span)) return function.span;
    }
    return whole(program);
}

/// Of a declaration or a parameter, in either syntax.
const std::string& declared_name(const Outline& program, Span span) {
    const bool name_first = span.size() == 1 || program.words[span.begin + 1] == ":";
    return program.words[span.begin + (name_first ? 0 : program.words[span.begin] == "const" ? 2 : 1)];
}

void substitute(Edit& edit, const Outline& program, const std::string& name, Span within, const Words& value) {
    for (const std::size_t at : uses_of(program, name, within)) edit.push_back({{at, at + 1}, value});
}

/// Delta debugging on each block: all of it, then halves, quarters and so on, from the end.
Edits drop_statements(const Outline& program, const Words& /*input*/) {
    Edits edits;
    for (const std::vector<Span>& sequence : program.sequences) {
        for (std::size_t run = sequence.size(); run > 0; run /= 2) {
            for (std::size_t end = sequence.size(); end >= run; end -= run) {
                edits.push_back({{{sequence[end - run].begin, sequence[end - 1].end}}});
            }
        }
    }
    const auto larger = [](const Edit& a, const Edit& b) { return a[0].span.size() > b[0].span.size(); };
    std::ranges::stable_sort(edits, larger);
    return edits;
}

/// A declaration, with every simple statement or condition that needs it.
Edits drop_names(const Outline& program, const Words& /*input*/) {
    Edits edits;
    const auto drop = [&](Span declaration, const std::string& name, Span region) {
        Edit& edit = edits.emplace_back(Edit{{declaration}});
        const auto needs = [&](Span part) { return region.holds(part) && !uses_of(program, name, part).empty(); };
        for (const Span statement : program.simple_statements) {
            if (needs(statement)) edit.push_back({statement});
        }
        for (const Control& control : program.controls) {
            if (needs(control.condition)) edit.push_back({control.span});
        }
    };
    for (const Definition& function : program.functions)
        drop(function.span, program.words[function.name], whole(program));
    for (const Span span : program.declarations) drop(span, declared_name(program, span), region_of(program, span));
    return edits;
}

Edits unwrap_controls(const Outline& program, const Words& /*input*/) {
    Edits edits;
    for (const Control& control : program.controls) {
        for (const Span part : control.parts) edits.push_back({{control.span, slice(program.words, part)}});
        if (control.parts.size() < 2) continue;
        edits.push_back({{{control.parts[0].end, control.span.end}}});
        edits.push_back({{{control.parts[0].begin, control.parts[1].begin}}});
    }
    return edits;
}

/// The words for printing that the program uses.
Words printers_in(const Outline& program) {
    Words printers{"output", "outputFloat", "write", "print", "putint", "putfloat"};
    std::erase_if(printers,
                  [&](const std::string& printer) { return uses_of(program, printer, whole(program)).empty(); });
    // A SysY program may show its result only by its status.
    return printers.empty() ? Words{"putint"} : printers;
}

/// Prints a value where it arises, so that what carried it to the output can go.
Edits print_early(const Outline& program, const Words& /*input*/) {
    Edits edits;
    const Words printers = printers_in(program);
    const auto print = [&](Span statement, Span value) {
        for (const std::string& printer : printers) {
            edits.push_back({{statement, print_statement(printer, slice(program.words, value))}});
        }
    };
    for (const Control& control : program.controls) {
        if (control.condition.size() > 0) print(control.span, control.condition);
    }
    for (const Span statement : program.simple_statements) {
        for (const char* lead : {"=", "return"}) {
            for (const std::size_t at : uses_of(program, lead, statement))
                print(statement, {at + 1, statement.end - 1});
        }
    }
    return edits;
}

/// Makes `main` print one expression from anywhere, which frees a fault from the calls and tests that led to it.
Edits print_in_main(const Outline& program, const Words& /*input*/) {
    Edits edits;
    const auto is_main = [&](const Definition& function) { return program.words[function.name] == "main"; };
    const auto main = std::ranges::find_if(program.functions, is_main);
    const Span body = main == program.functions.end() ? whole(program) : main->body;
    for (const std::string& printer : printers_in(program)) {
        for (const auto& [span, parts] : program.expressions) {
            if (parts.empty()) continue;
            const Words print = print_statement(printer, slice(program.words, span));
            const bool returns = !uses_of(program, "return", body).empty();
            const Edit only_main{{region_of(program, span)},
                                 {body, returns ? joined({print, {"return", "0", ";"}}) : print}};
            edits.push_back(body.holds(span) ? Edit{only_main.back()} : only_main);
        }
    }
    return edits;
}

Edits simplify_expressions(const Outline& program, const Words& input) {
    Edits edits;
    for (const auto& [span, parts] : program.expressions) {
        const auto propose = [&, at = span](Words words) { edits.push_back({{at, std::move(words)}}); };
        for (const char* constant : {"0", "1"}) propose({constant});
        for (const Span part : parts) propose(slice(program.words, part));
        if (parts.size() == 2) propose({"true"});
        if (span.size() == 3 && is_one_of(program.words[span.begin], {"input", "getint"})) {
            for (const std::string& number : input) propose(spelt(number));
        }
    }
    return edits;
}

/// The item of a list, with one of its commas.
Span with_comma(const std::vector<Span>& items, std::size_t index) {
    if (index > 0) return {items[index - 1].end, items[index].end};
    return {items[0].begin, items.size() > 1 ? items[1].begin : items[0].end};
}

/// One of several names in a declaration, some items of an initialiser, or a whole initialiser.
Edits trim_declarations(const Outline& program, const Words& /*input*/) {
    Edits edits;
    for (const Span initialiser : program.initialisers) edits.push_back({{initialiser}});
    for (const Span list : program.lists) {
        const std::vector<Span> items = program.items(list);
        for (std::size_t kept = 1; kept < items.size(); kept *= 2) edits.push_back({{{items[kept - 1].end, list.end}}});
        for (std::size_t index = items.size(); index-- > 0;) edits.push_back({{with_comma(items, index)}});
    }
    for (const std::size_t at : uses_of(program, "const", whole(program))) edits.push_back({{{at, at + 1}}});
    return edits;
}

/// `void` or nothing, as the program has it elsewhere.
Words no_parameters(const Outline& program) {
    const auto has_empty_list = [](const Definition& function) { return function.parameters.size() == 0; };
    return std::ranges::any_of(program.functions, has_empty_list) ? Words{} : Words{"void"};
}

/// A parameter goes from every call and prototype, and the body uses the last call's argument instead.
Edit without_parameter(const Outline& program, const Definition& function, std::size_t index) {
    Edit edit;
    Words argument{"0"};
    for (std::size_t at : uses_of(program, program.words[function.name], whole(program))) {
        const bool declares = at == function.name || program.words[at + 1] == ":";
        while (at + 1 < program.words.size() && program.words[at] != "(") ++at;
        const std::vector<Span> items = program.items(program.group(at).inside());
        if (index >= items.size()) continue;
        const bool needs_void = at == function.name + 1 && items.size() == 1;
        edit.push_back({with_comma(items, index), needs_void ? no_parameters(program) : Words{}});
        if (!declares) argument = bracketed(slice(program.words, items[index]));
    }
    substitute(edit, program, declared_name(program, program.items(function.parameters)[index]), function.body,
               argument);
    return edit;
}

Edits drop_parameters(const Outline& program, const Words& /*input*/) {
    Edits edits;
    for (const Definition& function : program.functions) {
        for (std::size_t index = program.items(function.parameters).size(); index-- > 0;) {
            edits.push_back(without_parameter(program, function, index));
        }
    }
    return edits;
}

/// Puts a function's body in place of a call of it, with the arguments in place of the parameters.
Words expansion(const Outline& program, const Definition& function, const Node& call) {
    const std::vector<Span> parameters = program.items(function.parameters);
    Edit edit{{{0, function.body.begin}}, {{function.body.end, program.words.size()}}};
    for (std::size_t index = 0; index < std::min(parameters.size(), call.parts.size()); ++index) {
        const Words argument = bracketed(slice(program.words, call.parts[index]));
        substitute(edit, program, declared_name(program, parameters[index]), function.body, argument);
    }
    return edited(program.words, edit);
}

Edits inline_functions(const Outline& program, const Words& /*input*/) {
    Edits edits;
    for (const Definition& function : program.functions) {
        for (const Node& call : program.expressions) {
            const std::size_t at = call.span.begin;
            if (program.words[at] != program.words[function.name] || program.group(at + 1).end != call.span.end)
                continue;
            const Words body = expansion(program, function, call);
            if (body.size() > 2 && body[0] == "return") {
                edits.push_back({{function.span}, {call.span, bracketed(slice(body, {1, body.size() - 1}))}});
            }
            for (const Span statement : program.simple_statements) {
                if (!statement.holds(call.span)) continue;
                edits.push_back({{function.span}, {statement, body}});
                edits.push_back({{function.span}, {statement, joined({{"{"}, body, {"}"}})}});  // For its declarations.
            }
        }
    }
    return edits;
}

/// Drops `x = value;` or `int x = value;`, and writes the value for each later `x` in the function.
Edits propagate_assignments(const Outline& program, const Words& /*input*/) {
    Edits edits;
    for (const Span statement : program.simple_statements) {
        if (statement.size() < 4 || program.words[statement.begin + 1] != "=") continue;
        const Words value = bracketed(slice(program.words, {statement.begin + 2, statement.end - 1}));
        const Span later{statement.end, region_of(program, statement).end};
        substitute(edits.emplace_back(Edit{{statement}}), program, program.words[statement.begin], later, value);
    }
    for (const Span declaration : program.declarations) {
        for (const Span initialiser : program.initialisers) {
            if (!declaration.holds(initialiser) || program.words[initialiser.begin + 1] == "{") continue;
            const Words value = bracketed(slice(program.words, {initialiser.begin + 1, initialiser.end}));
            const Span later{declaration.end, region_of(program, declaration).end};
            substitute(edits.emplace_back(Edit{{declaration}}), program, declared_name(program, declaration), later,
                       value);
        }
    }
    return edits;
}

/// Makes one variable do for two, or a constant for a variable.
Edits merge_variables(const Outline& program, const Words& /*input*/) {
    constexpr std::size_t most_variables = 16;  // There are too many pairs until the other edits have done their work.
    Edits edits;
    if (program.declarations.size() > most_variables) return edits;
    Words names{"0"};
    for (const Span declaration : program.declarations) names.push_back(declared_name(program, declaration));
    for (const Definition& function : program.functions) {
        for (const Span parameter : program.items(function.parameters))
            names.push_back(declared_name(program, parameter));
    }
    for (const Span declaration : program.declarations) {
        for (const std::string& name : names) {
            substitute(edits.emplace_back(Edit{{declaration}}), program, declared_name(program, declaration),
                       region_of(program, declaration), {name});
        }
    }
    return edits;
}

Edits shrink_numbers(const Outline& program, const Words& /*input*/) {
    Edits edits;
    for (std::size_t at = 0; at < program.words.size(); ++at) {
        if (!is_number(program.words[at])) continue;
        const unsigned long long value = magnitude_of(program.words[at]);
        const bool has_point = program.words[at].find('.') != std::string::npos;
        for (const unsigned long long smaller : {1ULL, 2ULL, 3ULL, value >> 16, value / 2, value}) {
            if (smaller == 0) continue;
            edits.push_back({{{at, at + 1}, {std::to_string(smaller)}}});
            if (has_point) edits.push_back({{{at, at + 1}, {std::to_string(smaller) + ".0"}}});
        }
    }
    return edits;
}

Edits drop_print_items(const Outline& program, const Words& /*input*/) {
    Edits edits;
    for (const Span statement : program.simple_statements) {
        if (program.words[statement.begin] != "print") continue;
        const std::vector<Span> items = program.items(statement.inside());
        for (std::size_t index = 0; index < items.size(); ++index) edits.push_back({{with_comma(items, index)}});
    }
    return edits;
}

}  // namespace

std::span<const Proposer> proposers() {
    static constexpr auto all =
        std::to_array<Proposer>({drop_names, drop_statements, unwrap_controls, print_in_main, trim_declarations,
                                 simplify_expressions, drop_parameters, print_early, inline_functions,
                                 propagate_assignments, merge_variables, drop_print_items, shrink_numbers});
    return all;
}

std::span<const Proposer> statement_proposers() { return proposers().first(3); }

}  // namespace cminus::reduce
