#include "tools/common/pattern.hpp"

#include <fmt/format.h>

#include <array>
#include <utility>

#include "support/options.hpp"

namespace cminus {
namespace {

/// Spells out the escapes that people expect and POSIX lacks.
std::string in_posix_form(std::string_view pattern) {
    std::string spelt;
    int open_brackets = 0;
    for (std::size_t at = 0; at < pattern.size(); ++at) {
        if (pattern[at] != '\\' || at + 1 == pattern.size()) {
            if (pattern[at] == '[') ++open_brackets;
            if (pattern[at] == ']' && open_brackets > 0) --open_brackets;
            spelt += pattern[at];
            continue;
        }
        ++at;
        switch (pattern[at]) {
            case 'n': spelt += '\n'; break;
            case 'r': spelt += '\r'; break;
            case 't': spelt += '\t'; break;
            case 'd': spelt += open_brackets > 0 ? "0-9" : "[0-9]"; break;
            default: spelt += pattern.substr(at - 1, 2);
        }
    }
    return spelt;
}

}  // namespace

Pattern::Pattern(std::string text, Case letters) : text_(std::move(text)) {
    auto compiled = std::make_unique<regex_t>();
    const int flags = REG_EXTENDED | REG_NEWLINE | (letters == Case::ignored ? REG_ICASE : 0);
    const int error = regcomp(compiled.get(), in_posix_form(text_).c_str(), flags);
    if (error != 0) {
        std::array<char, 200> reason{};
        regerror(error, compiled.get(), reason.data(), reason.size());
        throw UsageError(fmt::format("'{}' is no regular expression: {}", text_, reason.data()));
    }
    compiled_.reset(compiled.release(), [](regex_t* expression) {
        regfree(expression);
        delete expression;
    });
}

std::optional<Pattern::Match> Pattern::find_in(const std::string& subject, std::size_t from) const {
    regmatch_t match{};
#ifdef REG_STARTEND
    match.rm_so = static_cast<regoff_t>(from);
    match.rm_eo = static_cast<regoff_t>(subject.size());
    if (regexec(compiled_.get(), subject.c_str(), 1, &match, REG_STARTEND) != 0) return std::nullopt;
    return Match{static_cast<std::size_t>(match.rm_so), static_cast<std::size_t>(match.rm_eo)};
#else
    // POSIX alone cannot search past a null character.
    const bool starts_line = from == 0 || subject[from - 1] == '\n';
    if (regexec(compiled_.get(), subject.c_str() + from, 1, &match, starts_line ? 0 : REG_NOTBOL) != 0)
        return std::nullopt;
    return Match{from + match.rm_so, from + match.rm_eo};
#endif
}

std::string Pattern::removed_from(const std::string& subject) const {
    std::string kept;
    std::size_t next = 0;
    while (next < subject.size()) {
        const std::optional<Match> match = find_in(subject, next);
        if (!match) break;
        // An empty match removes nothing, so the search moves on by a character.
        const bool is_empty = match->begin == match->end;
        kept += subject.substr(next, match->begin - next + (is_empty ? 1 : 0));
        next = match->end + (is_empty ? 1 : 0);
    }
    return next < subject.size() ? kept.append(subject.substr(next)) : kept;
}

}  // namespace cminus
