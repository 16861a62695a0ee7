// A regular expression, as `grep -E` takes it, for searching what other people's programs print. It is the C
// library's, since `std::regex` overflows the stack on a long line.
#pragma once

#include <regex.h>

#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <string_view>

namespace cminus {

/// `^` and `$` match at each line, and `.` stays within one. `\n`, `\r`, `\t` and `\d` have their usual meanings.
class Pattern {
public:
    enum class Case : std::uint8_t { matters, ignored };

    /// Throws `UsageError` if it is malformed.
    explicit Pattern(std::string text, Case letters = Case::matters);

    struct Match {
        std::size_t begin, end;
    };
    std::optional<Match> find_in(const std::string& subject, std::size_t from = 0) const;
    bool occurs_in(const std::string& subject) const { return find_in(subject).has_value(); }
    std::string removed_from(const std::string& subject) const;

    const std::string& text() const { return text_; }

private:
    std::string text_;
    std::shared_ptr<regex_t> compiled_;
};

}  // namespace cminus
