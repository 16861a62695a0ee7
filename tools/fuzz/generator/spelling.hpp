// A generated program's expressions and initialisers, as one language writes them.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "tools/fuzz/generator/dialect.hpp"

namespace cminus::fuzz {

class Speller {
public:
    /// The seed decides between spellings that mean the same, such as `255` and `0xff`.
    Speller(const Dialect& dialect, std::uint64_t seed) : dialect_(dialect), seed_(seed) {}

    std::string text(const Expression& expression) const { return text(expression, Binding::assignment); }
    std::string text(const std::optional<Expression>& expression) const { return expression ? text(*expression) : ""; }
    std::string initialiser(const Variable& variable) const;

    /// True for about so many percent of the subjects, and always the same for one.
    bool at_times(int percent, std::uint64_t subject) const;

private:
    /// The weakest first. `logic` is for the languages that disagree about how `&&`, `||` and `!` group, and `order` is
    /// for every comparison where `==` is no weaker than `<`.
    enum class Binding : std::uint8_t {
        assignment,
        choice,
        logic,
        conjunction,
        equality,
        order,
        sum,
        product,
        power,
        prefix,
        atom
    };

    struct Phrase {
        std::string text;
        Binding binding = Binding::atom;
    };

    /// Of a list in braces.
    struct Item {
        std::string text;
        bool is_zero = false;
    };

    bool groups_as_c() const { return dialect_.language == Language::sysy; }
    Binding binding_of(std::string_view symbol) const;
    std::string text(const Expression& expression, Binding weakest) const;
    std::string list(const std::vector<Expression>& items, std::string_view separator) const;
    Phrase phrase(const Expression& expression) const;
    Phrase infix(const Expression& expression) const;
    Phrase assignment(const Expression& target, const Expression& source) const;
    std::string read(Type type) const;

    Phrase constant(const Expression& expression) const;
    Phrase integer(std::int64_t value) const;
    std::string real(std::size_t index) const;
    std::string character(char value) const;

    Item braced(std::span<const Expression> values, std::span<const std::int64_t> extents, std::uint64_t subject) const;
    void add_items(std::vector<Item>& items, std::span<const Expression> values, std::span<const std::int64_t> extents,
                   std::uint64_t subject, bool just_opened) const;

    const Dialect& dialect_;
    std::uint64_t seed_;
};

}  // namespace cminus::fuzz
