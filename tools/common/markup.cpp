#include "tools/common/markup.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <vector>

#include "support/text.hpp"

namespace cminus {
namespace {

/// The length of the UTF-8 character that starts the text; 0 if it is malformed, or one that XML forbids.
std::size_t xml_character_length(std::string_view text) {
    const auto lead = static_cast<unsigned char>(text[0]);
    if (lead < 0x80) return lead >= ' ' || lead == '\n' || lead == '\t' ? 1 : 0;
    const std::size_t length = lead >= 0xF0 ? 4 : lead >= 0xE0 ? 3 : 2;
    if (lead < 0xC2 || lead > 0xF4 || text.size() < length) return 0;
    char32_t code = lead & (0x7F >> length);
    for (const char byte : text.substr(1, length - 1)) {
        if ((byte & 0xC0) != 0x80) return 0;
        code = code << 6 | (byte & 0x3F);
    }
    const bool allowed = length == 4
                             ? code >= 0x10000 && code <= 0x10FFFF
                             : length == 2 || (code >= 0x800 && code < 0xD800) || (code >= 0xE000 && code < 0xFFFE);
    return allowed ? length : 0;
}

}  // namespace

std::string counted(std::size_t count, std::string_view noun) {
    return fmt::format("{} {}{}", count, noun, count == 1 ? "" : "s");
}

std::string indented(std::string_view text, std::size_t most_lines) {
    const std::vector<std::string_view> lines = split_lines(text);
    std::string shown;
    for (std::size_t line = 0; line < std::min(lines.size(), most_lines); ++line) {
        shown += fmt::format("    {}\n", lines[line]);
    }
    return lines.size() > most_lines ? shown + "    ...\n" : shown;
}

std::string excerpt(std::string_view text) {
    std::string harmless;
    for (const std::string_view line : split_lines(clip(text, 8192))) harmless += printable(line, 200) + '\n';
    return indented(harmless, 30);
}

std::string without_text(std::string_view message, std::string_view unwanted) {
    std::string kept;
    for (std::size_t at = message.find(unwanted); at != message.npos; at = message.find(unwanted)) {
        kept += message.substr(0, at);
        message.remove_prefix(at + unwanted.size());
    }
    return kept.append(message);
}

std::string xml_text(std::string_view text) {
    std::string escaped;
    while (!text.empty()) {
        const std::size_t length = xml_character_length(text);
        switch (text[0]) {
            case '&': escaped += "&amp;"; break;
            case '<': escaped += "&lt;"; break;
            case '>': escaped += "&gt;"; break;
            case '"': escaped += "&quot;"; break;
            default: escaped += length == 0 ? "\uFFFD" : text.substr(0, length);
        }
        text.remove_prefix(std::max<std::size_t>(length, 1));
    }
    return escaped;
}

std::string csv_field(std::string_view text) {
    const bool like_formula = text.find_first_of("=+-@\t\r") == 0;
    std::string field = like_formula ? "'" : "";
    for (const char letter : text) field.append(letter == '"' ? 2 : 1, letter);
    return field.find_first_of(",\"\r\n") == std::string::npos ? field : '"' + field + '"';
}

}  // namespace cminus
