// The text of a program: what the first pass takes.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string>

namespace cminus {

constexpr std::size_t max_source_bytes = std::size_t{16} << 20;

struct Source {
    std::string name;
    std::string text;  ///< Already through `decode_text`: no byte-order mark, and every line ends in `\n`.
};

/// Which ends of an array its subscripts are checked against.
enum class Bounds : std::uint8_t { none, lower, both };

}  // namespace cminus
