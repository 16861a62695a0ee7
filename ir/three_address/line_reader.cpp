#include "ir/three_address/line_reader.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cerrno>
#include <charconv>
#include <cmath>
#include <cstdlib>

#include "ir/diagnostics.hpp"
#include "ir/tac/names.hpp"
#include "support/text.hpp"

namespace cminus::tac {

LineReader::LineReader(std::string_view line, std::uint32_t number) : rest_(line), size_(line.size()), number_(number) {
    skip(0);
}

void LineReader::skip(std::size_t count) {
    rest_.remove_prefix(std::min(rest_.find_first_not_of(" \t\r\f", count), rest_.size()));
    if (!rest_.starts_with(';')) return;
    size_ -= rest_.size();
    rest_ = {};
}

void LineReader::expected(std::string_view what) const {
    const std::string_view found = rest_.substr(0, rest_.find(' '));
    throw Refusal{position(), at_end() ? fmt::format("expected {} at the end of the line", what)
                                       : fmt::format("expected {}, not '{}'", what, printable(found))};
}

bool LineReader::accept(std::string_view symbol) {
    if (!rest_.starts_with(symbol)) return false;
    skip(symbol.size());
    return true;
}

void LineReader::expect(std::string_view symbol) {
    if (!accept(symbol)) expected(fmt::format("'{}'", symbol));
}

std::string_view LineReader::next_name() const {
    if (!starts_name(peek())) return {};
    return {rest_.begin(), std::ranges::find_if_not(rest_, continues_name)};
}

bool LineReader::accept_word(std::string_view word) { return next_name() == word && accept(word); }

void LineReader::expect_word(std::string_view word) {
    if (!accept_word(word)) expected(fmt::format("'{}'", word));
}

std::string LineReader::name() {
    std::string found(next_name());
    if (found.empty()) expected("a name");
    skip(found.size());
    return found;
}

/// A sign and what could be a name, in which an exponent may have a sign of its own.
std::string_view LineReader::next_number() const {
    std::size_t size = 0;
    for (; size < rest_.size(); ++size) {
        const bool sign = rest_[size] == '+' || rest_[size] == '-';
        if (sign ? size != 0 && rest_[size - 1] != 'e' : !continues_name(rest_[size])) break;
    }
    return rest_.substr(0, size);
}

template <class Number, class... Base>
Number LineReader::take_number(std::string_view digits, std::string_view what, Base... base) {
    Number value{};
    const char* first = digits.data();
    const char* last = first + digits.size();
    const auto [end, error] = std::from_chars(first, last, value, base...);
    if (error == std::errc::result_out_of_range) throw Refusal{position(), "this number is out of range"};
    if (error != std::errc() || end != last) expected(what);
    skip(next_number().size());
    return value;
}

Word LineReader::integer() { return take_number<Word>(next_number(), "an integer"); }

Word LineReader::negated_integer() { return take_number<Word>('-' + std::string(next_number()), "an integer"); }

std::uint32_t LineReader::line_number() { return take_number<std::uint32_t>(next_number(), "a number"); }

Operand LineReader::number(int real_bits) {
    std::string_view text = next_number();
    if (real_bits == 64 && text.starts_with("0d"))
        return Real{runtime::wrap(take_number<std::uint64_t>(text.substr(2), "a float", 16), 64)};
    if (real_bits == 32 && text.starts_with("0f"))
        return Real{runtime::wrap(take_number<std::uint32_t>(text.substr(2), "a float", 16), 32)};
    if (text.starts_with('+')) text.remove_prefix(1);
    if (text.find_first_of(".ei") == std::string_view::npos) return Integer{take_number<Word>(text, "an operand")};
    // Not every standard library has `from_chars` for floats.
    const std::string digits(text);
    char* end = nullptr;
    errno = 0;
    const double value = real_bits == 32 ? std::strtof(digits.c_str(), &end) : std::strtod(digits.c_str(), &end);
    if (*end != '\0' || digits.find_first_of("xX") != std::string::npos) expected("an operand");
    if (errno == ERANGE && (value == 0 || std::isinf(value))) throw Refusal{position(), "this number is out of range"};
    skip(next_number().size());
    return Real{runtime::from_real(value, real_bits)};
}

std::string LineReader::string() {
    if (peek() != '"') expected("a string");
    std::string text;
    for (rest_.remove_prefix(1); !accept("\"");) {
        std::size_t size = 2;
        unsigned char code = 0;
        if (at_end()) expected("'\"'");
        if (peek() != '\\') {
            text += peek();
            size = 1;
        } else if (rest_.starts_with("\\\\") || rest_.starts_with("\\\"")) {
            text += rest_[1];
        } else if (rest_.starts_with("\\n")) {
            text += '\n';
        } else if (rest_.starts_with("\\x") && rest_.size() > 4 &&
                   std::from_chars(&rest_[2], &rest_[4], code, 16).ptr == &rest_[4]) {
            text += static_cast<char>(code);
            size = 4;
        } else {
            expected(R"(one of the escapes \\, \", \n and \xNN)");
        }
        rest_.remove_prefix(size);
    }
    return text;
}

}  // namespace cminus::tac
