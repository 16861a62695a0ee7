#include "driver/report/page_texts.hpp"

#include "support/text.hpp"

namespace cminus {
namespace {

/// The page shows positions in a gutter of its own.
std::string_view without_position(std::string_view text) {
    const std::size_t mark = text.find_last_not_of("0123456789:");
    if (mark == std::string_view::npos || mark == 0 || mark + 1 == text.size() || text[mark] != '@') return text;
    return text.substr(0, text.find_last_not_of(' ', mark - 1) + 1);
}

}  // namespace

std::string as_json_text(const PageData& data) { return data.dump(-1, ' ', false, PageData::error_handler_t::replace); }

std::string shortened(std::string_view text) {
    constexpr std::size_t longest = 300;
    return text.size() <= longest ? std::string(text) : std::string(clip(text, longest)) + " ...";
}

std::uint32_t PageTexts::number_of(std::string text) {
    const auto [entry, added] = numbers_.try_emplace(std::move(text), texts_.size());
    if (added) texts_.push_back(entry->first);
    return entry->second;
}

PageTexts::Row PageTexts::row_of(const Listing::Line& line) {
    return {number_of(shortened(without_position(line.text))), line.source_line, number_of(line.function)};
}

}  // namespace cminus
