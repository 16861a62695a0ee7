#include "passes/parse/cursor.hpp"

#include <fmt/format.h>

#include "passes/language/advice.hpp"
#include "support/text.hpp"

namespace cminus::front {

void Cursor::report(Position position, std::string message, std::vector<Note> notes) {
    damaged_ = true;
    if (error_line_ != position.line) {
        error_line_ = position.line;
        dialect_.error(position, std::move(message), std::move(notes));
    }
    if (dialect_.diagnostics().full()) throw GiveUp{};
}

void Cursor::fail(Position position, std::string message) {
    report(position, std::move(message));
    abandon();
}

/// Errors that are not shown count too, or one long line could cost a million exceptions.
void Cursor::abandon() {
    damaged_ = true;
    ++failures_;
    if (failures_ > 10 * Diagnostics::max_errors) throw GiveUp{};
    throw SyntaxError{};
}

void Cursor::unexpected(std::string_view wanted) {
    if (at(Kind::invalid)) error_line_ = here().line;  // the scanner has said it all
    const std::string found = at(Kind::end) ? "the end of the file" : "'" + printable(tokens_.text(peek())) + "'";
    fail(here(), fmt::format("expected {}, found {}{}{}", wanted, is_keyword(peek().kind) ? "the keyword " : "", found,
                             at(Kind::end) ? "" : advice(wanted)));
}

std::string Cursor::advice(std::string_view wanted) const {
    const auto runs_into_name = [&](const Token& number, const Token& name) {
        return (number.kind == Kind::integer || number.kind == Kind::real) && name.kind == Kind::name &&
               tokens_.end_of(number) == name.position;
    };
    if (runs_into_name(peek(-1), peek()) || runs_into_name(peek(), peek(1))) {
        if (dialect_.has(Feature::hexadecimal)) return "; a number has no suffix, and a name cannot start with a digit";
        return "; a number has only decimal digits, and a name cannot start with one";
    }
    const std::string_view found = tokens_.text(peek());
    const std::string on_word = at(Kind::name) ? advice_on_word(found, dialect_) : "";
    return on_word.empty() ? advice_on_syntax(wanted, tokens_.text(peek(-1)), found) : on_word;
}

/// A `;` that is missing at the end of a line or block is supplied, as nothing else can have been meant.
const Cursor::Token& Cursor::missing(Kind kind) {
    if (kind == Kind::name) unexpected("a name");
    const std::string wanted = fmt::format("'{}'", text_of(kind));
    const bool ended = at_line_start() || at(Kind::right_brace) || at(Kind::end);
    if (!ended || at(Kind::invalid)) unexpected(wanted);

    const Token& last = peek(-1);
    const bool was_damaged = damaged_;
    report(tokens_.end_of(last), fmt::format("expected {} after '{}'", wanted, printable(tokens_.text(last))));
    if (kind != Kind::semicolon) abandon();
    damaged_ = was_damaged;
    return last;
}

}  // namespace cminus::front
