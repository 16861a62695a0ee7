// Reads the text of a `.tm` file. docs/reference/machine.md gives the format. The text is untrusted: a program that
// loads without errors is safe to hand to any engine and to the debugger.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "tm/program.hpp"

namespace cminus::tm {

constexpr std::string_view bad_directive_title = "Bad directive";

struct LoadError {
    std::uint32_t line = 0, column = 0;
    std::optional<Word> address;  ///< If the line got as far as that.
    std::string_view title;       ///< In the words of the book's simulator, where it has them.
    std::string explanation;
    std::string text;          ///< The line.
    bool is_assembly = false;  ///< Whether it is meant as some kind of TM code, though it has no address.
};

struct Loaded {
    Program program;
    std::vector<LoadError> errors;
};

/// `bytes` may be in any form that `decode_text` takes. Unless `code_words` is 0, addresses must lie below it.
Loaded load(std::string bytes, Word code_words = 0);

/// `file:line:column: error: message`, the line and a caret, for each error.
std::string describe(const std::vector<LoadError>& errors, std::string_view file);

}  // namespace cminus::tm
