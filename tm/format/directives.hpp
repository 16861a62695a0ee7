// Directives are the comment lines that start with `*!`. They carry all of a `Program` but its instructions and
// remarks, where the book's simulator skips them. They count only in a file whose first one is `*! tm-format`.
#pragma once

#include <array>
#include <cstddef>
#include <functional>
#include <stdexcept>
#include <string_view>

#include "tm/program.hpp"

namespace cminus::tm {

constexpr Word newest_format_version = 2;
constexpr std::string_view format_keyword = "tm-format";
constexpr std::string_view directive_mark = "*!";
constexpr std::string_view continuation_mark = "*!+";  ///< What follows is appended to the directive above.

inline constexpr std::array<std::string_view, 5> scalar_words{"int", "bool", "char", "float", "string"};
inline constexpr std::array<std::string_view, 2> frame_words{"static", "stack"};
inline constexpr std::array<std::string_view, 5> role_words{"fp", "return", "parameter", "local", "temporary"};

/// For each `Transfer`, the directive that lists its instructions.
inline constexpr std::array<std::string_view, 4> transfer_words{"", "calls", "tail-calls", "returns"};

/// Gets one directive without its mark. It is printable ASCII, of any length, and never has two spaces in a row.
using DirectiveSink = std::function<void(std::string_view)>;

/// What is needed to run the program. It goes above the code.
void write_header(const Program& program, const DirectiveSink& sink);
/// What relates the code to its source. It goes below the code.
void write_debug_tables(const Program& program, const DirectiveSink& sink);

/// The oldest version that can hold the program, which is the one that it is written in.
Word format_version(const Program& program);

struct Format {
    Word version = 1;
    Machine machine;
};

struct BadDirective : std::runtime_error {
    using std::runtime_error::runtime_error;
};

/// Both take the text after the mark, and throw `BadDirective`.
Format read_format(std::string_view directive);
/// The program's code must be complete. An unknown keyword is ignored, so later versions can add some.
void read_directive(std::string_view directive, Program& program);

}  // namespace cminus::tm
