#include "support/text.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

namespace cminus {
namespace {

struct WideEncoding {
    std::string_view mark;  ///< As long as one code unit.
    bool big_endian;
};

// The UTF-32 marks come first because one of them starts like a UTF-16 mark.
constexpr std::array<WideEncoding, 4> wide_encodings{{
    {{"\xFF\xFE\0\0", 4}, false},
    {{"\0\0\xFE\xFF", 4}, true},
    {"\xFF\xFE", false},
    {"\xFE\xFF", true},
}};

const WideEncoding* marked_encoding(std::string_view bytes) {
    for (const WideEncoding& encoding : wide_encodings) {
        if (bytes.starts_with(encoding.mark)) return &encoding;
    }
    return nullptr;
}

void append_utf8(std::string& text, char32_t point) {
    if (point > 0x10FFFF || (point >= 0xD800 && point < 0xE000)) point = 0xFFFD;
    constexpr std::array<char32_t, 4> lead{0, 0xC0, 0xE0, 0xF0};
    const int trailing = (point >= 0x80) + (point >= 0x800) + (point >= 0x10000);
    text += static_cast<char>(lead[trailing] | point >> 6 * trailing);
    for (int rest = trailing - 1; rest >= 0; --rest) text += static_cast<char>(0x80 | (point >> 6 * rest & 0x3F));
}

std::string wide_to_utf8(std::string_view bytes, const WideEncoding& encoding) {
    const std::size_t width = encoding.mark.size();
    const auto unit_at = [&](std::size_t at) {
        char32_t unit = 0;
        for (std::size_t i = 0; i < width && at + width <= bytes.size(); ++i) {
            unit = unit << 8 | static_cast<unsigned char>(bytes[at + (encoding.big_endian ? i : width - 1 - i)]);
        }
        return unit;
    };
    std::string text;
    for (std::size_t at = width; at + width <= bytes.size(); at += width) {
        char32_t point = unit_at(at);
        const char32_t next = unit_at(at + width);
        if (point >> 10 == 0xD800 >> 10 && next >> 10 == 0xDC00 >> 10) {
            point = 0x10000 + ((point & 0x3FF) << 10 | (next & 0x3FF));
            at += width;
        }
        append_utf8(text, point);
    }
    return text;
}

/// CR CR LF, which a second conversion to Windows line ends leaves behind, is one line end too.
void unify_line_ends(std::string& text, char lone_return) {
    std::size_t kept = text.find('\r');
    if (kept == std::string::npos) return;
    for (std::size_t at = kept; at < text.size(); ++at) {
        const std::string_view rest = std::string_view(text).substr(at);
        if (!rest.starts_with("\r\n") && !rest.starts_with("\r\r\n"))
            text[kept++] = rest[0] == '\r' ? lone_return : rest[0];
    }
    text.resize(kept);
}

std::string decode(std::string bytes, bool keep_stray_returns) {
    if (const WideEncoding* encoding = marked_encoding(bytes)) bytes = wide_to_utf8(bytes, *encoding);
    if (bytes.starts_with("\xEF\xBB\xBF")) bytes.erase(0, 3);
    unify_line_ends(bytes, keep_stray_returns && bytes.find('\n') != std::string::npos ? '\r' : '\n');
    const std::size_t last = bytes.find_last_not_of("\r\n");
    if (last != std::string::npos && bytes[last] == '\x1A') bytes.resize(last);
    return bytes;
}

}  // namespace

bool has_wide_mark(std::string_view bytes) { return marked_encoding(bytes) != nullptr; }

std::string decode_text(std::string bytes) { return decode(std::move(bytes), false); }

std::string decode_text_keeping_stray_returns(std::string bytes) { return decode(std::move(bytes), true); }

std::vector<std::string_view> split_lines(std::string_view text) {
    std::vector<std::string_view> lines;
    while (!text.empty()) {
        lines.push_back(text.substr(0, text.find('\n')));
        text.remove_prefix(std::min(text.size(), lines.back().size() + 1));
    }
    return lines;
}

std::string_view trim(std::string_view text) {
    const auto is_space = [](char c) { return c == ' ' || (c >= '\t' && c <= '\r'); };
    while (!text.empty() && is_space(text.front())) text.remove_prefix(1);
    while (!text.empty() && is_space(text.back())) text.remove_suffix(1);
    return text;
}

std::string_view clip(std::string_view text, std::size_t max_bytes) {
    if (text.size() <= max_bytes) return text;
    std::size_t end = max_bytes;
    while (end > 0 && max_bytes - end < 3 && (text[end] & 0xC0) == 0x80) --end;
    return text.substr(0, end);
}

std::string printable(std::string_view text, std::size_t max_bytes) {
    std::string shown;
    for (const char c : clip(text, max_bytes)) {
        const auto byte = static_cast<unsigned char>(c);
        if (byte == '\t') {
            shown += ' ';
        } else if (byte < ' ' || byte == 0x7F) {
            shown += fmt::format("\\x{:02X}", byte);
        } else {
            shown += c;
        }
    }
    return text.size() > max_bytes ? shown + "..." : shown;
}

}  // namespace cminus
