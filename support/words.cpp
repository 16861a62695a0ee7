#include "support/words.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cctype>
#include <utility>

#include "support/options.hpp"

namespace cminus {

std::vector<std::string> split_words(std::string_view text) {
    std::vector<std::string> words;
    bool between_words = true;
    char quote = 0;
    for (std::size_t at = 0; at < text.size(); ++at) {
        const char letter = text[at];
        if (quote == 0 && std::isspace(static_cast<unsigned char>(letter)) != 0) {
            between_words = true;
            continue;
        }
        if (between_words) words.emplace_back();
        between_words = false;
        const char next = at + 1 < text.size() ? text[at + 1] : '\0';
        if (letter == '\\' && (quote == 0 ? next != 0 : quote == '"' && (next == '"' || next == '\\'))) {
            words.back() += text[++at];
        } else if (quote == 0 && (letter == '"' || letter == '\'')) {
            quote = letter;
        } else if (letter == quote) {
            quote = 0;
        } else {
            words.back() += letter;
        }
    }
    if (quote != 0) throw UsageError(fmt::format("a {} is never closed in: {}", quote, text));
    return words;
}

std::string join_words(const std::vector<std::string>& words) {
    const auto is_plain = [](unsigned char letter) {
        return std::isalnum(letter) != 0 || std::string_view("_-+=.,:/@%").find(char(letter)) != std::string_view::npos;
    };
    std::string line;
    for (const std::string& word : words) {
        if (!line.empty()) line += ' ';
        if (!word.empty() && std::ranges::all_of(word, is_plain)) {
            line += word;
            continue;
        }
        line += '\'';
        for (const char letter : word) line += letter == '\'' ? std::string("'\\''") : std::string(1, letter);
        line += '\'';
    }
    return line;
}

}  // namespace cminus
