// The words, numbers and strings of one line of `.tac` text.
#pragma once

#include <string>
#include <string_view>

#include "ir/position.hpp"
#include "ir/three_address/spelling.hpp"

namespace cminus::tac {

/// White space and the comment are skipped. A function that does not find what it reads throws `Refusal`.
class LineReader {
public:
    LineReader() = default;
    LineReader(std::string_view line, std::uint32_t number);

    /// Where the next item starts.
    Position position() const { return {number_, static_cast<std::uint32_t>(size_ - rest_.size() + 1)}; }
    char peek() const { return rest_.empty() ? '\0' : rest_.front(); }
    bool at_end() const { return rest_.empty(); }

    bool accept(std::string_view symbol);
    void expect(std::string_view symbol);
    /// The name that comes next, without taking it; empty if there is none.
    std::string_view next_name() const;
    bool accept_word(std::string_view word);
    void expect_word(std::string_view word);

    std::string name();
    Word integer();
    std::uint32_t line_number();
    /// An `Integer` or a `Real`.
    Operand number(int real_bits);
    /// Digits after a minus sign that has already been taken.
    Word negated_integer();
    std::string string();

    template <class Enum>
    Enum one_of(std::string_view what) {
        const std::optional<Enum> value = spelt<Enum>(next_name());
        if (!value) expected(what);
        name();
        return *value;
    }

    [[noreturn]] void expected(std::string_view what) const;

private:
    void skip(std::size_t count);
    std::string_view next_number() const;
    template <class Number, class... Base>
    Number take_number(std::string_view digits, std::string_view what, Base... base);

    std::string_view rest_;
    std::size_t size_ = 0;
    std::uint32_t number_ = 0;
};

}  // namespace cminus::tac
