#include "tm/format/scanner.hpp"

#include <cctype>
#include <cstdint>

namespace cminus::tm {

void Scanner::skip_blanks() {
    constexpr std::string_view no_break_space = "\xC2\xA0";
    while (true) {
        if (peek() == ' ' || peek() == '\t' || peek() == '\f' || peek() == no_break_space[1]) {
            ++at_;
        } else if (line_.substr(at_).starts_with(no_break_space)) {
            at_ += no_break_space.size();
        } else {
            return;
        }
    }
}

std::optional<Word> Scanner::number() {
    const auto at_sign = [&] { return peek() == '+' || peek() == '-'; };
    const auto at_digit = [&] { return peek() >= '0' && peek() <= '9'; };
    std::uint64_t sum = 0;
    do {
        bool negative = false;
        for (skip_blanks(); at_sign(); skip_blanks()) negative ^= line_[at_++] == '-';
        if (!at_digit()) return std::nullopt;
        std::uint64_t term = 0;
        while (at_digit()) term = term * 10 + (line_[at_++] - '0');
        sum += negative ? -term : term;
        while (peek() == ' ') ++at_;
    } while (at_sign());
    return static_cast<Word>(sum);
}

std::string_view Scanner::word() {
    skip_blanks();
    const std::size_t start = at_;
    while (std::isalnum(static_cast<unsigned char>(peek()))) ++at_;
    return line_.substr(start, at_ - start);
}

bool Scanner::skip(char expected) {
    skip_blanks();
    if (peek() != expected) return false;
    ++at_;
    return true;
}

std::string_view Scanner::rest() {
    skip_blanks();
    return line_.substr(at_);
}

std::size_t Scanner::column() {
    skip_blanks();
    return at_ + 1;
}

}  // namespace cminus::tm
