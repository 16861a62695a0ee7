// The texts of a page. Each distinct one is kept once, and is then known by its number.
#pragma once

#include <array>
#include <cstdint>
#include <nlohmann/json.hpp>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "ir/listing.hpp"

namespace cminus {

using PageData = nlohmann::ordered_json;

/// Bytes that are not UTF-8 are replaced.
std::string as_json_text(const PageData& data);

/// A line that is too long to be read is cut.
std::string shortened(std::string_view text);

class PageTexts {
public:
    /// The numbers of a line's text, its source line and its function's name.
    using Row = std::array<std::uint32_t, 3>;

    std::uint32_t number_of(std::string text);
    Row row_of(const Listing::Line& line);
    const std::vector<std::string_view>& all() const { return texts_; }

private:
    std::unordered_map<std::string, std::uint32_t> numbers_;
    std::vector<std::string_view> texts_;  ///< The keys of that.
};

}  // namespace cminus
