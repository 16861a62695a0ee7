// The reducer sees a program as a list of words, its tokens, which serves every language alike.
#pragma once

#include <cstddef>
#include <initializer_list>
#include <string>
#include <string_view>
#include <vector>

namespace cminus::reduce {

using Words = std::vector<std::string>;

struct Span {
    std::size_t begin = 0, end = 0;

    std::size_t size() const { return end - begin; }
    bool holds(Span other) const { return begin <= other.begin && other.end <= end; }
    /// Without its first and last words, which are brackets.
    Span inside() const { return {begin + 1, end - 1}; }
};

struct Replacement {
    Span span;
    Words words;
};

/// Replacements that are made together. One that starts inside an earlier one is ignored.
using Edit = std::vector<Replacement>;

Words edited(const Words& words, Edit edit);
Words slice(const Words& words, Span span);
Words joined(std::initializer_list<Words> parts);

/// For each opening bracket, the place of its partner. Any other word is its own.
std::vector<std::size_t> partners_of(const Words& words);

/// The expression for a number, in any language.
Words spelt(const std::string& number);
Words print_statement(const std::string& printer, const Words& value);

bool is_one_of(std::string_view word, std::initializer_list<std::string_view> choices);
bool is_name(std::string_view word);
bool is_number(std::string_view word);

/// Of a number in any base. For a float it is that of the digits before the point.
unsigned long long magnitude_of(const std::string& number);

/// Every edit that the reducer keeps lowers this, so it comes to an end. Lines count most, then names, then digits.
std::size_t weight(const Words& words);

/// As source text, a statement to a line.
std::string lay_out(const Words& words);

}  // namespace cminus::reduce
