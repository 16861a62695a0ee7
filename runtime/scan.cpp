#include "runtime/scan.hpp"

#include <fmt/format.h>

#include <cctype>
#include <cstdlib>
#include <string>

#include "runtime/outcome.hpp"
#include "support/text.hpp"

namespace cminus::runtime {
namespace {

/// Collects the bytes of one number.
class NumberText {
public:
    explicit NumberText(Input& input) : input_(input) { input_.skip_white_space(); }

    const std::string& text() const { return text_; }

    /// Takes the next byte if it is this one, in either case.
    bool take(char wanted) {
        if (std::tolower(input_.peek()) != wanted) return false;
        text_ += static_cast<char>(input_.get());
        return true;
    }

    void take_sign() {
        if (!take('-')) take('+');
    }

    void take_start_of(std::string_view word) {
        while (!word.empty() && take(word.front())) word.remove_prefix(1);
    }

    void take_digits(bool hexadecimal = false) {
        const auto is_digit = [&](int c) { return (hexadecimal ? std::isxdigit(c) : std::isdigit(c)) != 0; };
        while (text_.size() < Input::longest_item && is_digit(input_.peek())) text_ += static_cast<char>(input_.get());
    }

    [[noreturn]] void refuse(std::string_view wanted) {
        const bool word_goes_on = std::isspace(input_.peek()) == 0;
        throw_input_fault(wanted, word_goes_on ? text_ + input_.word() : text_);
    }

private:
    Input& input_;
    std::string text_;
};

void take_finite_float(NumberText& number) {
    const bool hexadecimal = number.take('0') && number.take('x');
    number.take_digits(hexadecimal);
    if (number.take('.')) number.take_digits(hexadecimal);
    if (!number.take(hexadecimal ? 'p' : 'e')) return;
    number.take_sign();
    number.take_digits();
}

}  // namespace

Word scan_integer(Input& input) {
    NumberText number(input);
    number.take_sign();
    number.take_digits();
    char* end = nullptr;
    const Word value = std::strtoll(number.text().c_str(), &end, 10);
    if (end == number.text().c_str()) number.refuse("an integer");
    return wrap(value, 32);
}

float scan_float(Input& input) {
    NumberText number(input);
    number.take_sign();
    if (number.take('i')) {
        number.take_start_of("nfinity");
    } else if (number.take('n')) {
        number.take_start_of("an");
    } else {
        take_finite_float(number);
    }
    char* end = nullptr;
    const float value = std::strtof(number.text().c_str(), &end);
    if (end == number.text().c_str()) number.refuse("a number");
    return value;
}

void throw_input_fault(std::string_view wanted, std::string_view found) {
    if (found.empty()) throw Fault{FaultKind::input, fmt::format("expected {}, but the input has ended", wanted)};
    throw Fault{FaultKind::input, fmt::format("expected {}, but the input is '{}'", wanted, printable(found))};
}

}  // namespace cminus::runtime
