// A command as one line of text, and as its words.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace cminus {

/// Splits at white space, honouring quotes and backslashes as a shell would, and expanding nothing.
/// Throws `UsageError` for an unclosed quote.
std::vector<std::string> split_words(std::string_view text);

/// The reverse, to show a command that can be pasted into a shell.
std::string join_words(const std::vector<std::string>& words);

}  // namespace cminus
