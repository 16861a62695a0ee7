// Writes a program as the text that the loader reads back. Whatever its names and comments hold, a classic program's
// text also loads on the book's simulator with the same meaning.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <string_view>

#include "tm/program.hpp"

namespace cminus::tm {

std::string write(const Program& program);

/// Gets a line without its `\n`, and the address of the instruction that it shows or heads, if any.
using LineSink = std::function<void(std::string_view line, std::optional<std::uint32_t> address)>;

/// The same text, line by line.
void write_lines(const Program& program, const LineSink& sink);

/// Such as `LD 1,-2(5)`.
std::string to_string(const Instruction& instruction);

}  // namespace cminus::tm
