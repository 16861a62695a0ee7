// The pieces of the grader's pages. Each takes plain text, but for an argument whose name says that it is HTML.
#pragma once

#include <string>
#include <string_view>

namespace cminus::grade {

/// A whole page, which needs no other file and may run no script.
std::string html_page(std::string_view title, std::string_view body_html);

/// A captioned box of preformatted text.
std::string html_box(std::string_view caption, std::string_view text);

/// The same, with its lines numbered, and folded away unless `open`.
std::string html_listing(std::string_view caption, std::string_view text, bool open);

/// A bar that is filled to this fraction.
std::string html_bar(double part, double whole, std::string_view colour_class);

/// For a file's name in a link.
std::string url_part(std::string_view name);

}  // namespace cminus::grade
