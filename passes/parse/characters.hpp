// The characters outside ASCII that find their way into programs, mostly by being pasted from a PDF.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>

namespace cminus::front {

struct StrayCharacter {
    std::size_t bytes = 1;
    bool blank = false;  ///< A kind of white space, which is no error.
    char meant = 0;      ///< The ASCII character that it looks like, if any.
    std::string complaint;
};

/// Describes the start of the text, which begins no token. Bytes that are not UTF-8 are read as Windows-1252.
StrayCharacter stray_character(std::string_view text);

}  // namespace cminus::front
