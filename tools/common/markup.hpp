// The pieces of the tools' reports, and other people's text made fit to stand inside them.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>

namespace cminus {

/// Why something failed.
struct Complaint {
    std::string reason;   ///< One line, without its end.
    std::string details;  ///< Indented lines: a diff, or what a program said.

    std::string text() const { return reason + '\n' + details; }
};

/// "1 run", "2 runs".
std::string counted(std::size_t count, std::string_view noun);

/// The first lines of the text, indented to stand under a message.
std::string indented(std::string_view text, std::size_t most_lines);

/// The start of what a program wrote, indented, with its control characters made harmless.
std::string excerpt(std::string_view text);

/// For taking a temporary folder's name out of a message, which it would make longer, and different on every run.
std::string without_text(std::string_view message, std::string_view unwanted);

/// For an XML element or attribute. A byte that XML cannot hold becomes U+FFFD.
std::string xml_text(std::string_view text);

/// Quoted where CSV needs it, and with a leading `'` where a spreadsheet would take it for a formula.
std::string csv_field(std::string_view text);

}  // namespace cminus
