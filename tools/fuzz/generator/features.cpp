#include "tools/fuzz/generator/features.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "support/options.hpp"
#include "support/suggest.hpp"
#include "support/text.hpp"

namespace cminus::fuzz {
namespace {

struct Feature {
    std::string_view name;
    bool Dialect::* is_on;
    std::string_view description;
};

constexpr auto features = std::to_array<Feature>({
    {"functions", &Dialect::functions, "functions other than main"},
    {"recursion", &Dialect::recursion, "functions that call themselves"},
    {"mutual-recursion", &Dialect::mutual_recursion, "functions that call each other, and prototypes"},
    {"early-returns", &Dialect::early_returns, "leaving a function from the middle of its work"},
    {"globals", &Dialect::globals, "global variables"},
    {"blocks", &Dialect::blocks, "declarations in inner blocks, and blocks that stand alone"},
    {"shadowing", &Dialect::shadowing, "a local with the name of a global"},
    {"initialisers", &Dialect::initialisers, "a first value in a declaration"},
    {"constants", &Dialect::constants, "const, and constant expressions as sizes and first values"},
    {"arrays", &Dialect::arrays, "arrays of any kind"},
    {"local-arrays", &Dialect::local_arrays, "arrays declared in a function"},
    {"array-parameters", &Dialect::array_parameters, "arrays as arguments"},
    {"nested-arrays", &Dialect::nested_arrays, "arrays of several dimensions"},
    {"array-copies", &Dialect::array_copies, "assigning a whole array"},
    {"branches", &Dialect::branches, "if and else"},
    {"loops", &Dialect::loops, "while, for and repeat"},
    {"breaks", &Dialect::breaks, "break and continue"},
    {"input", &Dialect::input, "reading the input"},
    {"library", &Dialect::library, "SysY's getch, getarray, putarray, putf, timers and the like"},
    {"division", &Dialect::division, "/ and %"},
    {"remainder", &Dialect::remainder, "%"},
    {"negation", &Dialect::negation, "unary minus"},
    {"power", &Dialect::power, "^"},
    {"increments", &Dialect::increments, "++ and --"},
    {"logic", &Dialect::logic, "&&, || and !"},
    {"truth-values", &Dialect::truth_values, "the result of a comparison used as a value"},
    {"nested-assignments", &Dialect::nested_assignments, "an assignment as an operand"},
    {"choices", &Dialect::choices, "?:"},
    {"floats", &Dialect::floats, "float and double"},
    {"booleans", &Dialect::booleans, "boolean variables and literals"},
    {"characters", &Dialect::characters, "character variables"},
    {"strings", &Dialect::strings, "strings"},
    {"other-bases", &Dialect::other_bases, "hexadecimal, octal and binary numbers, exponents and numeric escapes"},
    {"auto", &Dialect::inference, "types that are inferred"},
    {"lengths", &Dialect::lengths, "#"},
    {"carrays", &Dialect::unchecked_arrays, "carray"},
});

void switch_off_dependants(Dialect& dialect) {
    const auto need = [&](bool premise, std::initializer_list<bool Dialect::*> dependants) {
        for (const auto dependant : dependants) dialect.*dependant = dialect.*dependant && premise;
    };
    using D = Dialect;
    need(dialect.functions, {&D::recursion, &D::array_parameters});
    need(dialect.branches, {&D::recursion, &D::early_returns, &D::breaks});
    need(dialect.branches || !dialect.repeat_loops, {&D::loops});
    need(dialect.recursion, {&D::mutual_recursion});
    need(dialect.loops, {&D::breaks});
    need(dialect.globals, {&D::shadowing});
    need(dialect.initialisers, {&D::constants});
    need(dialect.arrays, {&D::local_arrays, &D::array_parameters, &D::nested_arrays, &D::array_copies, &D::lengths,
                          &D::unchecked_arrays});
    need(dialect.division, {&D::remainder});
    // These languages read through a function of the program's own.
    need(!dialect.is_minor() || (dialect.functions && dialect.loops && dialect.branches), {&D::input});
}

}  // namespace

std::vector<std::string> parse_features(std::string_view list) {
    std::vector<std::string_view> known(features.size());
    std::ranges::transform(features, known.begin(), &Feature::name);
    std::vector<std::string> names;
    while (!list.empty()) {
        const std::string_view name = list.substr(0, list.find(','));
        list.remove_prefix(std::min(name.size() + 1, list.size()));
        if (std::ranges::count(known, name) == 0) {
            const std::string hint = did_you_mean(name, known);
            throw UsageError(fmt::format("there is no feature '{}'{}", printable(name),
                                         hint.empty() ? "; --list-features names them" : hint));
        }
        names.emplace_back(name);
    }
    return names;
}

std::string list_features(std::optional<Language> language) {
    const Dialect dialect = without(dialect_of(language.value_or(Language::louden), true), {});
    std::string text;
    for (const Feature& feature : features) {
        if (!language || dialect.*feature.is_on) text += fmt::format("{:20}{}\n", feature.name, feature.description);
    }
    return text;
}

Dialect without(Dialect dialect, const std::vector<std::string>& names) {
    for (const Feature& feature : features) {
        if (std::ranges::count(names, feature.name) > 0) dialect.*feature.is_on = false;
    }
    switch_off_dependants(dialect);
    return dialect;
}

}  // namespace cminus::fuzz
