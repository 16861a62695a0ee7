#include "passes/language/advice.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

namespace cminus::front {
namespace {

/// Words that mean the same in different languages. Those that any of ours has come first.
constexpr std::array<std::string_view, 8> synonyms[] = {
    {"int", "integer", "long"},
    {"bool", "boolean"},
    {"double", "float"},
    {"output", "write", "print", "putint", "printf", "println", "cout"},
    {"input", "read", "getint", "scanf", "cin"},
    {"&&", "and"},
    {"||", "or"},
};

constexpr std::string_view missing_words = "break char const continue do false goto string struct then true";

/// The first three are lists, separated by spaces, and an empty one matches anything. Of what is wanted, only the last
/// word counts.
struct Habit {
    std::string_view wanted, before, found, advice;
};

constexpr Habit habits[] = {
    {"", "+ - * / %", "=", "write the assignment out, as in 'x = x + 1'"},
    {"", "=", "< >", "the '=' comes second in '<=' and '>='"},
    {"", "<", ">", "did you mean '!='?"},
    {"", "<", "<", "there is no '<<'"},
    {"", ">", ">", "there is no '>>'"},
    {"", ":", "=", "an assignment is written '=', and a declaration 'name: type'"},
    {"':='", "", "=", "'=' only compares"},
    {"':='", "", ":", "nothing stands between the ':' and the '='"},
    {"", "not", "", "did you mean '!'?"},
    {"", "do", "{", "there is no 'do' loop"},
    {"'('", "if while", "", "a condition needs parentheses around it"},
    {"name", "int bool char float", "*", "there are no pointers, but an array is passed by reference"},
    {"name", "int bool char float", "[", "the brackets go after the name"},
    {"type", "( ,", "", "each parameter needs a type of its own"},
    {"expression", "[", "]", "a whole array is passed by its name alone"},
    {"expression", "", "++ --", "it goes after its variable"},
    {"", "", "integer boolean string", "a declaration is written 'name: type'"},
    {"';'", ")", "{", "is the word before the '(' a misspelt keyword?"},
    {"declaration", "}", ";", "none follows a function's body"},
    {"declaration", "", "}", "there is no '{' left for it to close"},
    {"declaration", "", "* 0", "if this is TM code, the program tm runs it"},
    {"declaration", "", "", "a function needs a result type, and a statement belongs inside a function"},
};

bool is_listed(std::string_view word, std::string_view list) {
    return fmt::format(" {} ", list).find(fmt::format(" {} ", word)) != std::string::npos;
}

bool has_word(const Dialect& dialect, std::string_view word) {
    if (dialect.rules().provides(word)) return true;
    if (word == "&&" || word == "||") return dialect.has(Feature::logic);
    return std::ranges::any_of(dialect.rules().keywords, [&](tokens::Kind kind) { return text_of(kind) == word; });
}

}  // namespace

std::string advice_on_word(std::string_view word, const Dialect& dialect) {
    const auto lack = [&] { return fmt::format("; {} has no '{}'", dialect.name(), word); };
    for (const auto& group : synonyms) {
        if (std::ranges::find(group, word) == group.end()) continue;
        const auto own = std::ranges::find_if(group, [&](std::string_view each) { return has_word(dialect, each); });
        if (own == group.end()) return lack();
        return *own == word ? "" : fmt::format("; in {}, use '{}'", dialect.name(), *own);
    }
    return is_listed(word, missing_words) ? lack() : "";
}

std::string advice_on_syntax(std::string_view wanted, std::string_view before, std::string_view found) {
    const std::string_view noun = wanted.substr(wanted.rfind(' ') + 1);
    const auto fits = [](std::string_view word, std::string_view list) {
        return list.empty() || is_listed(word, list);
    };
    for (const Habit& habit : habits) {
        if (fits(noun, habit.wanted) && fits(before, habit.before) && fits(found, habit.found)) {
            return fmt::format("; {}", habit.advice);
        }
    }
    return "";
}

}  // namespace cminus::front
