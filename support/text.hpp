// Text as people save it, turned into the one form that the rest of the project reads.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace cminus {

/// Converts UTF-16 and UTF-32 with a byte-order mark to UTF-8, drops the mark and a final Ctrl-Z, and makes every
/// line end `\n`. All other bytes are kept, so any ASCII-compatible encoding passes through.
std::string decode_text(std::string bytes);

/// The same, but in a text that has line feeds, a carriage return that comes before none is kept.
std::string decode_text_keeping_stray_returns(std::string bytes);

/// Whether the bytes start with the mark of UTF-16 or UTF-32.
bool has_wide_mark(std::string_view bytes);

/// The lines without their `\n`. A final `\n` does not start another line.
std::vector<std::string_view> split_lines(std::string_view text);

/// Without ASCII white space at either end.
std::string_view trim(std::string_view text);

/// For quoting in a message: control characters become `\xNN`, and text past `max_bytes` becomes "...".
std::string printable(std::string_view text, std::size_t max_bytes = 60);

/// At most `max_bytes` of the text, never ending inside a UTF-8 sequence.
std::string_view clip(std::string_view text, std::size_t max_bytes);

}  // namespace cminus
