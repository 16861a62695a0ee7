#include "tools/fuzz/cause.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <vector>

#include "support/text.hpp"
#include "tools/common/pattern.hpp"

namespace cminus::fuzz {
namespace {

/// Its words, and each of its other characters but for white space.
std::vector<std::string> pieces_of(const std::string& text) {
    static const Pattern piece("[[:alnum:]_]+|[^[:space:]]");
    std::vector<std::string> pieces;
    for (auto match = piece.find_in(text); match; match = piece.find_in(text, match->end)) {
        pieces.push_back(text.substr(match->begin, match->end - match->begin));
    }
    return pieces;
}

/// A short word may be a name in one program, and plain English beside another.
std::string gist_of(const std::string& message, const Vocabulary& of_program) {
    std::string gist;
    for (const std::string& piece : pieces_of(message)) {
        const auto first = static_cast<unsigned char>(piece[0]);
        const bool is_word = std::isalpha(first) != 0 || first == '_';
        const bool varies = std::isdigit(first) != 0 || (is_word && (piece.size() <= 2 || of_program.contains(piece)));
        if (!varies) gist += piece + ' ';
    }
    return gist;
}

}  // namespace

Vocabulary vocabulary_of(std::string_view source) {
    static const Pattern comment(R"(//.*|/\*([^*]|\n|\*+([^*/]|\n))*\*+/)");
    const std::vector<std::string> pieces = pieces_of(comment.removed_from(std::string(source)));
    return {pieces.begin(), pieces.end()};
}

Cause::Cause(const Notes& notes, const Vocabulary& of_program)
    : kind(headline_of(notes)), message(notes.complaint.str()), gist(gist_of(message, of_program)) {
    if (!notes.symptom.str().empty()) kind += ": " + notes.symptom.str();
}

std::string first_complaint(std::string_view said) {
    static const Pattern complaint("error|exception|assert|panic", Pattern::Case::ignored);
    for (const std::string_view line : split_lines(said)) {
        if (complaint.occurs_in(std::string(line))) return printable(trim(line), 200);
    }
    return "";
}

Symptom symptom_of(std::string_view expected, std::string_view output, const std::string& ending) {
    const std::vector<std::string_view> wanted = split_lines(expected), got = split_lines(output);
    const auto [first_wanted, first_got] = std::ranges::mismatch(wanted, got);
    const bool wants_more = first_wanted != wanted.end(), has_more = first_got != got.end();
    if (wants_more && has_more) return {"a wrong value", fmt::format("{} for {}", *first_got, *first_wanted)};
    if (has_more) return {"too much output", std::string(*first_got)};
    if (!ending.empty()) return {ending};
    return {wants_more ? "too little output" : "a wrong line end"};
}

std::string headline_of(const Notes& notes) {
    constexpr std::string_view headlines[] = {"no failure",
                                              "the program is unspecified or runs too long",
                                              "refusal by",
                                              "invalid code or an error from",
                                              "wrong behaviour from",
                                              "crash in",
                                              "hang in"};
    const std::string headline(headlines[static_cast<std::size_t>(notes.verdict)]);
    return notes.verdict > Verdict::unusable ? headline + ' ' + notes.culprit.str() : headline;
}

}  // namespace cminus::fuzz
