#include "tools/reduce/words.hpp"

#include <algorithm>
#include <bit>
#include <cctype>
#include <cstdlib>

namespace cminus::reduce {
namespace {

std::size_t weight_of(const std::string& word) {
    constexpr std::size_t plain = 100;
    if (is_one_of(word, {";", "{"})) return 30 * plain;
    if (is_one_of(word, {"=", "return", "if", "read"})) return 8 * plain;
    if (is_one_of(word, {"while", "for"})) return 12 * plain;
    if (is_number(word)) return plain + std::bit_width(magnitude_of(word)) + word.size();
    return is_name(word) ? 6 * plain : plain;
}

bool ends_operand(std::string_view word) {
    if (is_one_of(word, {"if", "while", "for", "return", "print", "else", "array", "carray"})) return false;
    return is_name(word) || is_number(word) || is_one_of(word, {")", "]"}) || word.ends_with('\'');
}

bool has_space_before(const Words& words, std::size_t at) {
    const std::string& word = words[at];
    const std::string& last = words[at - 1];
    if (is_one_of(word, {",", ";", ":", ")", "]", "}", "++", "--"}) || is_one_of(last, {"(", "[", "{", "!", "#"}))
        return false;
    if (is_one_of(word, {"(", "["}) && ends_operand(last)) return at >= 2 && words[at - 2] == "function";
    const bool after_sign = last == "-" && at >= 2 && !ends_operand(words[at - 2]);
    return !after_sign || word == "-";
}

}  // namespace

Words edited(const Words& words, Edit edit) {
    std::ranges::stable_sort(edit, {}, [](const Replacement& replacement) { return replacement.span.begin; });
    Words result;
    std::size_t next = 0;
    const auto append = [&](const Words& more) { result.insert(result.end(), more.begin(), more.end()); };
    for (const Replacement& replacement : edit) {
        if (replacement.span.begin < next) continue;
        append(slice(words, {next, replacement.span.begin}));
        append(replacement.words);
        next = replacement.span.end;
    }
    append(slice(words, {next, words.size()}));
    return result;
}

Words slice(const Words& words, Span span) { return {words.data() + span.begin, words.data() + span.end}; }

Words joined(std::initializer_list<Words> parts) {
    Words all;
    for (const Words& part : parts) all.insert(all.end(), part.begin(), part.end());
    return all;
}

std::vector<std::size_t> partners_of(const Words& words) {
    std::vector<std::size_t> partners, open;
    for (std::size_t at = 0; at < words.size(); ++at) {
        partners.push_back(at);
        if (is_one_of(words[at], {"(", "[", "{"})) open.push_back(at);
        if (is_one_of(words[at], {")", "]", "}"}) && !open.empty()) {
            partners[open.back()] = at;
            open.pop_back();
        }
    }
    return partners;
}

Words spelt(const std::string& number) {
    return number.size() > 1 && number[0] == '-' ? Words{"(", "0", "-", number.substr(1), ")"} : Words{number};
}

Words print_statement(const std::string& printer, const Words& value) {
    return joined({{printer, "("}, value, {")", ";"}});
}

bool is_one_of(std::string_view word, std::initializer_list<std::string_view> choices) {
    return std::ranges::find(choices, word) != choices.end();
}

bool is_name(std::string_view word) { return word[0] == '_' || std::isalpha(static_cast<unsigned char>(word[0])) != 0; }

bool is_number(std::string_view word) {
    const char digit = word.size() > 1 && word[0] == '.' ? word[1] : word[0];
    return digit >= '0' && digit <= '9';
}

unsigned long long magnitude_of(const std::string& number) {
    const bool is_hexadecimal = number.starts_with("0x") || number.starts_with("0X");
    return std::strtoull(number.c_str(), nullptr, is_hexadecimal ? 16 : 10);
}

std::size_t weight(const Words& words) {
    std::size_t total = 0;
    for (const std::string& word : words) total += weight_of(word);
    return total;
}

std::string lay_out(const Words& words) {
    std::string text;
    std::size_t depth = 0, brackets = 0;  // The braces of an initialiser count as brackets.
    for (std::size_t at = 0; at < words.size(); ++at) {
        const std::string& word = words[at];
        const bool initialiser = at >= 2 && words[at - 1] == "=" && words[at - 2] != ")";
        if (word == "(" || (word == "{" && (initialiser || brackets > 0))) ++brackets;
        const bool structural = brackets == 0;
        if (!structural && (word == ")" || word == "}")) --brackets;

        if (structural && word == "}" && depth > 0) --depth;
        const bool starts_line = text.empty() || text.back() == '\n';
        text += std::string(starts_line ? 4 * depth : has_space_before(words, at) ? 1 : 0, ' ') + word;
        if (structural && word == "{") ++depth;

        const bool else_follows = word == "}" && at + 1 < words.size() && words[at + 1] == "else";
        if (structural && is_one_of(word, {";", "{", "}"}) && !else_follows) text += '\n';
    }
    return text;
}

}  // namespace cminus::reduce
