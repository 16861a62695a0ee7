#include "passes/parse/characters.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <cstdint>
#include <optional>

namespace cminus::front {
namespace {

struct LookAlike {
    std::uint32_t point;
    unsigned char windows_byte;  ///< 0 if Windows-1252 lacks it, or has it at its code point.
    char meant;
    std::string_view name;
};

constexpr LookAlike look_alikes[] = {
    {0x00AD, 0, '-', "soft hyphen"},
    {0x00B4, 0, '\'', "acute accent"},
    {0x00D7, 0, '*', "multiplication sign"},
    {0x00F7, 0, '/', "division sign"},
    {0x02C6, 0x88, '^', "circumflex accent"},
    {0x02DC, 0x98, '~', "small tilde"},
    {0x037E, 0, ';', "Greek question mark"},
    {0x2010, 0, '-', "hyphen"},
    {0x2011, 0, '-', "non-breaking hyphen"},
    {0x2012, 0, '-', "figure dash"},
    {0x2013, 0x96, '-', "en dash"},
    {0x2014, 0x97, '-', "em dash"},
    {0x2018, 0x91, '\'', "left single quotation mark"},
    {0x2019, 0x92, '\'', "right single quotation mark"},
    {0x201C, 0x93, '"', "left double quotation mark"},
    {0x201D, 0x94, '"', "right double quotation mark"},
    {0x201E, 0x84, '"', "low double quotation mark"},
    {0x2044, 0, '/', "fraction slash"},
    {0x2212, 0, '-', "minus sign"},
    {0x2215, 0, '/', "division slash"},
    {0x2217, 0, '*', "asterisk operator"},
    {0x2223, 0, '|', "divides sign"},
    {0x223C, 0, '~', "tilde operator"},
};

/// What one character says and ASCII needs several for.
struct Ligature {
    std::uint32_t point;
    std::string_view meant;
};

constexpr Ligature ligatures[] = {{0x2260, "!="}, {0x2264, "<="}, {0x2265, ">="},  {0xFB00, "ff"},
                                  {0xFB01, "fi"}, {0xFB02, "fl"}, {0xFB03, "ffi"}, {0xFB04, "ffl"}};

constexpr bool is_wide_space(std::uint32_t point) {
    return point == 0x00A0 || (point >= 0x2000 && point <= 0x200B) || point == 0x202F || point == 0x3000 ||
           point == 0xFEFF;
}

struct CodePoint {
    std::uint32_t point;
    std::size_t bytes;
};

std::optional<CodePoint> decode_utf8(std::string_view text) {
    const auto lead = static_cast<unsigned char>(text[0]);
    const auto bytes = static_cast<std::size_t>(std::countl_one(lead));
    if (bytes < 2 || bytes > 4 || bytes > text.size()) return std::nullopt;
    std::uint32_t point = lead & (0x7FU >> bytes);
    for (const char c : text.substr(1, bytes - 1)) {
        if ((c & 0xC0) != 0x80) return std::nullopt;
        point = point << 6 | (c & 0x3F);
    }
    return CodePoint{point, bytes};
}

CodePoint first_code_point(std::string_view text) {
    if (const std::optional<CodePoint> decoded = decode_utf8(text)) return *decoded;
    const auto byte = static_cast<unsigned char>(text[0]);
    const auto* known = std::ranges::find(look_alikes, byte, &LookAlike::windows_byte);
    return {byte != 0 && known != std::end(look_alikes) ? known->point : byte, 1};
}

std::string_view advice_on_ascii(std::string_view text) {
    switch (text[0]) {
        case '&': return "; did you mean '&&'?";
        case '|': return "; did you mean '||'?";
        case '#': return "; there is no preprocessor";
        case '?': return "; there is no '?:', so use 'if'";
        case '.': return text.size() > 1 && text[1] >= '0' && text[1] <= '9' ? "; a number starts with a digit" : "";
        default: return "";
    }
}

}  // namespace

StrayCharacter stray_character(std::string_view text) {
    const auto [point, bytes] = first_code_point(text);
    if (is_wide_space(point)) return {.bytes = bytes, .blank = true};
    if (point > ' ' && point <= '~') {
        return {.complaint = fmt::format("unexpected character '{}'{}", text[0], advice_on_ascii(text))};
    }

    StrayCharacter stray{.bytes = bytes, .complaint = fmt::format("unexpected character U+{:04X}", point)};
    constexpr std::uint32_t full_width_offset = 0xFEE0;
    if (const auto* known = std::ranges::find(look_alikes, point, &LookAlike::point); known != std::end(look_alikes)) {
        stray.meant = known->meant;
        stray.complaint += fmt::format(" ({}); did you mean '{}'?", known->name, known->meant);
    } else if (point > full_width_offset + ' ' && point <= full_width_offset + '~') {
        stray.meant = static_cast<char>(point - full_width_offset);
        stray.complaint += fmt::format(" (a full-width form); did you mean '{}'?", stray.meant);
    } else if (const auto* pair = std::ranges::find(ligatures, point, &Ligature::point); pair != std::end(ligatures)) {
        stray.complaint += fmt::format("; did you mean '{}'?", pair->meant);
    } else if (point == '\x1B') {
        stray.complaint += " (escape); are these a terminal's colour codes?";
    } else if (point > '~') {
        stray.complaint += "; outside comments and strings, a program is ASCII";
    }
    return stray;
}

}  // namespace cminus::front
