// Reads numbers and words from one line in the way of the book's simulator, for the loader and the console.
#pragma once

#include <cstddef>
#include <optional>
#include <string_view>

#include "runtime/arithmetic.hpp"

namespace cminus::tm {

class Scanner {
public:
    explicit Scanner(std::string_view line) : line_(line) {}

    /// A sum of signed terms, such as `5 - -3 + 2`, modulo 2^64. A tab ends the sum, as it does in the original, so
    /// a comment such as `-> x` may follow one.
    std::optional<Word> number();
    /// Letters and digits; may be empty.
    std::string_view word();
    bool skip(char expected);

    /// These three first pass over blanks.
    bool at_end() { return rest().empty(); }
    std::string_view rest();
    std::size_t column();

private:
    char peek() const { return at_ < line_.size() ? line_[at_] : '\0'; }
    void skip_blanks();

    std::string_view line_;
    std::size_t at_ = 0;
};

}  // namespace cminus::tm
