// Rendering in the manner of clang: the place and the message, then the source line with a caret under the place.

#include "driver/diagnostics.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cctype>
#include <nlohmann/json.hpp>
#include <string_view>
#include <vector>

#include "passes/parse/detect.hpp"
#include "support/text.hpp"

namespace cminus {
namespace {

constexpr std::array<std::string_view, 3> severity_names{"note", "warning", "error"};

/// What the reader of a refused program should know about the language that it was read as.
std::optional<std::string> language_note(const FrontEnd& front_end) {
    if (!front_end.diagnostics.has_errors() || front_end.accepted || !front_end.language) return std::nullopt;
    if (!front_end.options.language) {
        return fmt::format("this file was read as {}; --lang names another language", name_of(*front_end.language));
    }
    const std::optional<Language> likely = front::likelier_language(front_end.source, *front_end.language);
    if (!likely) return std::nullopt;
    return fmt::format("this file looks like {0}; try --lang={0}", name_of(*likely));
}

/// By position, and then the notes about the whole file.
std::vector<Diagnostic> in_reading_order(const FrontEnd& front_end) {
    const Diagnostics& diagnostics = front_end.diagnostics;
    std::vector<Diagnostic> all = diagnostics.all();
    std::ranges::stable_sort(all, {}, &Diagnostic::position);
    const auto note = [&](std::string message) { all.push_back({Severity::note, {}, std::move(message)}); };
    if (diagnostics.full()) note(fmt::format("only the first {} errors are shown", Diagnostics::max_errors));
    if (diagnostics.dropped_warnings())
        note(fmt::format("only the first {} warnings are shown", Diagnostics::max_warnings));
    if (std::optional<std::string> language = language_note(front_end)) note(std::move(*language));
    return all;
}

class TextRenderer {
public:
    TextRenderer(const Source& source, bool colour)
        : name_(source.name), lines_(split_lines(source.text)), colour_(colour) {}

    void add(Severity severity, Position position, std::string_view message) {
        constexpr std::array<std::string_view, 3> styles{"1;36", "1;35", "1;31"};
        const auto index = static_cast<std::size_t>(severity);
        paint("1", position.line ? fmt::format("{}:{}:{}: ", name_, position.line, position.column) : name_ + ": ");
        paint(styles[index], fmt::format("{}: ", severity_names[index]));
        paint("1", printable(message, max_message));
        text += '\n';
        if (position.line > 0 && position.line <= lines_.size()) excerpt(lines_[position.line - 1], position);
    }

    std::string text;

private:
    static constexpr std::size_t max_message = 240;
    static constexpr std::size_t context_bytes = 70;  ///< On each side of the caret.

    static bool continues_character(char c) { return (c & 0xC0) == 0x80; }

    void paint(std::string_view style, std::string_view part) {
        text += colour_ ? fmt::format("\x1b[{}m{}\x1b[0m", style, part) : std::string(part);
    }

    /// A tab is four spaces, and any other control character one, so that the source cannot command the terminal.
    static std::string visible(std::string_view part) {
        std::string shown;
        for (const char c : part) {
            const bool is_control = std::iscntrl(static_cast<unsigned char>(c));
            shown.append(c == '\t' ? 4 : 1, is_control ? ' ' : c);
        }
        return shown;
    }

    void excerpt(std::string_view line, Position position) {
        const std::size_t caret = std::min<std::size_t>(std::max(position.column, 1U) - 1, line.size());
        std::size_t start = caret - std::min(caret, context_bytes);
        while (start < caret && continues_character(line[start])) ++start;
        const std::string before = (start > 0 ? "..." : "") + visible(line.substr(start, caret - start));
        const std::string_view after = clip(line.substr(caret), context_bytes);
        text += fmt::format("{:5} | {}{}{}\n      | ", position.line, before, visible(after),
                            caret + after.size() < line.size() ? "..." : "");

        const auto is_word = [](char c) { return std::isalnum(static_cast<unsigned char>(c)) || c == '_'; };
        const std::ptrdiff_t word = std::ranges::find_if_not(after, is_word) - after.begin();
        text.append(before.size() - std::ranges::count_if(before, continues_character), ' ');
        paint("1;32", "^" + std::string(std::max<std::ptrdiff_t>(word - 1, 0), '~'));
        text += '\n';
    }

    std::string name_;
    std::vector<std::string_view> lines_;
    bool colour_;
};

nlohmann::ordered_json located_json(Position position, const std::string& message) {
    return {{"line", position.line}, {"column", position.column}, {"message", message}};
}

}  // namespace

std::string diagnostics_as_text(const FrontEnd& front_end, bool colour) {
    if (front_end.diagnostics.all().empty()) return "";
    TextRenderer renderer(front_end.source, colour);
    for (const Diagnostic& diagnostic : in_reading_order(front_end)) {
        renderer.add(diagnostic.severity, diagnostic.position, diagnostic.message);
        for (const Note& note : diagnostic.notes) renderer.add(Severity::note, note.position, note.message);
    }
    return std::move(renderer.text);
}

std::string diagnostics_as_json(const FrontEnd& front_end) {
    using Json = nlohmann::ordered_json;
    Json list = Json::array();
    for (const Diagnostic& diagnostic : in_reading_order(front_end)) {
        Json entry{{"severity", severity_names[static_cast<std::size_t>(diagnostic.severity)]}};
        entry.update(located_json(diagnostic.position, diagnostic.message));
        entry["notes"] = Json::array();
        for (const Note& note : diagnostic.notes) entry["notes"].push_back(located_json(note.position, note.message));
        list.push_back(std::move(entry));
    }
    const Json report{{"version", 1},
                      {"file", front_end.source.name},
                      {"language", front_end.language ? Json(name_of(*front_end.language)) : Json()},
                      {"diagnostics", std::move(list)}};
    return report.dump(-1, ' ', false, Json::error_handler_t::replace) + "\n";
}

}  // namespace cminus
