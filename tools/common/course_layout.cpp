#include "tools/common/course_layout.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <vector>

#include "support/files.hpp"
#include "support/text.hpp"

namespace cminus {
namespace {

namespace fs = std::filesystem;

constexpr auto source_extensions =
    std::to_array<std::string_view>({".cm", ".c-", ".cminus", ".cminor", ".sy", ".tny", ".bminor"});

bool is_file(const fs::path& path) {
    std::error_code ignored;
    return is_regular_file(path, ignored);
}

/// Then the file is that source's, as when each year's tests have a folder of their own.
bool has_source_beside(const fs::path& file) {
    const auto exists_with = [&](std::string_view ending) { return is_file(fs::path(file).replace_extension(ending)); };
    return std::ranges::any_of(source_extensions, exists_with);
}

bool is_named_like_answers(const fs::path& folder) {
    constexpr auto starts = std::to_array<std::string_view>({"answer", "expect", "input", "output"});
    const std::string name = folder.filename();
    return std::ranges::any_of(starts, [&](std::string_view start) { return name.starts_with(start); });
}

/// The files whose paths differ from `wanted` in the name of one folder. Outside the root, which is all that the user
/// has named, we look only a little way up, and only into a folder whose name says what it holds.
std::vector<fs::path> parallels_of(const fs::path& wanted, const fs::path& root) {
    const fs::path below_root = wanted.lexically_relative(root);
    const std::ptrdiff_t levels_inside = std::distance(below_root.begin(), below_root.end()) - 1;
    constexpr std::ptrdiff_t levels_outside = 2;

    std::vector<fs::path> found;
    fs::path folder = wanted.parent_path();
    for (std::ptrdiff_t level = 0; level < levels_inside + levels_outside; ++level) {
        const fs::path rest = wanted.lexically_relative(folder);
        folder = folder.parent_path();
        std::error_code error;
        for (fs::directory_iterator entry(folder, error), end; !error && entry != end; entry.increment(error)) {
            if (level >= levels_inside && !is_named_like_answers(entry->path())) continue;
            const fs::path candidate = entry->path() / rest;
            if (is_file(candidate) && !has_source_beside(candidate)) found.push_back(candidate);
        }
    }
    std::ranges::sort(found);
    return found;
}

}  // namespace

void CourseLayout::add_options(CommandLine& line) {
    line.value(
        "answers", "DIR", [this](const std::string& folder) { answers = folder; },
        "the folder, parallel to the tests, that holds NAME.in and NAME.out (default: looked for)");
    line.choice<bool>("status-in-out", {"no", "yes"}, status_in_out,
                      "whether the last line of NAME.out is the exit status (default: only for .sy)");
}

bool has_source_extension(const fs::path& file) {
    return std::ranges::find(source_extensions, file.extension().native()) != source_extensions.end();
}

std::optional<fs::path> find_companion(const fs::path& source, std::string_view extension, const fs::path& root,
                                       const CourseLayout& layout) {
    fs::path beside = fs::path(source).replace_extension(extension);
    const fs::path whole_path = absolute(beside).lexically_normal();
    const fs::path whole_root = absolute(root / ".").lexically_normal();
    if (!layout.answers.empty()) {
        fs::path named = layout.answers / whole_path.lexically_relative(whole_root);
        if (is_file(named)) return named;
    }
    if (is_file(beside)) return beside;
    if (!layout.answers.empty()) return std::nullopt;

    const std::vector<fs::path> found = parallels_of(whole_path, whole_root);
    if (found.empty()) return std::nullopt;
    if (found.size() == 1) return proximate(found[0]);
    throw InputError(fmt::format("both '{}' and '{}' could belong to it; choose a folder with --answers",
                                 proximate(found[0]).native(), proximate(found[1]).native()));
}

CourseAnswer read_answer(const fs::path& file, bool ends_with_status) {
    const std::string text = loosely(read_file(file));
    if (!ends_with_status) return {file, text, std::nullopt};

    const std::string_view whole = trim(text);
    const std::size_t last_line = whole.rfind('\n') + 1;
    const std::string number(trim(whole.substr(last_line)));
    unsigned char status = 0;
    const char* const last = number.data() + number.size();
    const auto [end, error] = std::from_chars(number.data(), last, status);
    if (error != std::errc{} || end != last) {
        throw InputError(fmt::format("{} does not end with an exit status; if none is meant, use --status-in-out=no",
                                     file.filename().native()));
    }
    return {file, loosely(whole.substr(0, last_line)), status};
}

std::string loosely(std::string_view output) {
    const std::string text(trim(decode_text(std::string(output))));
    return text.empty() ? text : text + '\n';
}

}  // namespace cminus
