// The parser's place in the tokens, and how it complains. A syntax error is thrown, and caught where there is a good
// place to start again: a condition, a statement or a declaration.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "ir/tokens/tokens.hpp"
#include "passes/language/rules.hpp"

namespace cminus::front {

class Cursor {
protected:
    using Kind = tokens::Kind;
    using Token = tokens::Token;

    /// Has been reported. The catcher skips ahead and goes on.
    struct SyntaxError {};
    /// Ends the parse: the nesting is too deep, or there are too many errors.
    struct GiveUp {};

    Cursor(tokens::Module tokens, const Dialect& dialect)
        : tokens_(std::move(tokens)), dialect_(dialect), next_(tokens_.tokens.data()) {}

    const Token& peek() const { return *next_; }
    const Token& peek(std::ptrdiff_t ahead) const {
        return next_[std::clamp(ahead, &tokens_.tokens.front() - next_, &tokens_.tokens.back() - next_)];
    }
    bool at(Kind kind) const { return next_->kind == kind; }
    bool at_line_start() const { return peek(-1).position.line < here().line; }
    Position here() const { return next_->position; }

    const Token& take() { return at(Kind::end) ? *next_ : *next_++; }
    bool accept(Kind kind) {
        if (!at(kind)) return false;
        take();
        return true;
    }
    const Token& expect(Kind kind) { return at(kind) ? take() : missing(kind); }

    /// Reports that the next token is not `wanted`, and throws.
    [[noreturn]] void unexpected(std::string_view wanted);
    [[noreturn]] void fail(Position position, std::string message);
    /// Throws for an error that has been reported.
    [[noreturn]] void abandon();
    /// The later passes will not run. Only the first error on a line is shown, as the rest are mostly its echoes.
    void report(Position position, std::string message, std::vector<Note> notes = {});

    tokens::Module tokens_;
    const Dialect& dialect_;
    bool damaged_ = false;  ///< Whether any of the text is missing from the tree.

private:
    const Token& missing(Kind kind);
    std::string advice(std::string_view wanted) const;

    const Token* next_;
    std::uint32_t error_line_ = 0;
    std::size_t failures_ = 0;
};

}  // namespace cminus::front
