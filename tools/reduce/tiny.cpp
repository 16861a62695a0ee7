#include "tools/reduce/tiny.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

namespace cminus::reduce {
namespace {

class Disguiser {
public:
    explicit Disguiser(const Words& tokens) : tokens_(tokens) {}

    Words sequence() {
        Words words;
        while (!is_one_of(peek(), {"", "else", "end", "until"})) words = joined({words, statement()});
        return words;
    }

private:
    std::string_view peek() const { return next_ < tokens_.size() ? std::string_view(tokens_[next_]) : ""; }

    bool accept(std::string_view word) {
        if (peek() != word) return false;
        ++next_;
        return true;
    }

    Words statement() {
        if (accept(";")) return {};
        if (accept("if")) return conditional();
        if (accept("write")) return joined({{"write", "("}, phrase(), {")", ";"}});
        if (!accept("repeat")) return joined({phrase(), {";"}});
        const Words body = block();
        accept("until");
        return joined({{"while", "("}, phrase(), {")"}, body});
    }

    Words conditional() {
        const Words test = phrase();
        accept("then");
        Words words = joined({{"if", "("}, test, {")"}, block()});
        if (accept("else")) words = joined({words, {"else"}, block()});
        accept("end");
        return words;
    }

    Words block() { return joined({{"{"}, sequence(), {"}"}}); }

    /// An expression, a test, or all of an assignment or a `read`.
    Words phrase() {
        Words words;
        for (; !is_one_of(peek(), {"", ";", "then", "else", "end", "until"}); ++next_) {
            const std::string_view word = peek();
            words.emplace_back(word == ":=" ? "=" : word == "=" ? "==" : word == "<>" ? "!=" : word);
        }
        return words;
    }

    const Words& tokens_;
    std::size_t next_ = 0;
};

class TinyPrinter {
public:
    explicit TinyPrinter(const Words& words) : words_(words), partners_(partners_of(words)) {}

    /// Blocks within it are opened up.
    std::string sequence(Span span, std::size_t depth) const {
        std::vector<std::string> statements;
        for (std::size_t at = span.begin; at < span.end;) {
            const Span whole{at, std::min(end_of_statement(at), span.end)};
            const std::string text = statement(whole, depth);
            if (!text.empty()) statements.push_back(text);
            at = whole.end;
        }
        return fmt::format("{}", fmt::join(statements, ";\n"));
    }

private:
    bool is(std::size_t at, std::string_view word) const { return at < words_.size() && words_[at] == word; }
    std::size_t after(std::size_t at) const { return at < words_.size() ? partners_[at] + 1 : words_.size(); }

    std::size_t end_of_statement(std::size_t at) const {
        if (is(at, "{")) return after(at);
        if (is(at, "if") || is(at, "while")) {
            const std::size_t end = end_of_statement(after(at + 1));
            return is(at, "if") && is(end, "else") ? end_of_statement(end + 1) : end;
        }
        while (at < words_.size() && !is(at, ";")) at = after(at);
        return after(at);
    }

    std::string statement(Span span, std::size_t depth) const {
        const std::size_t at = span.begin;
        const std::string margin(4 * depth, ' ');
        if (is(at, "{")) return sequence(span.inside(), depth);
        if (is(at, ";")) return "";
        if (!is(at + 1, "(")) return margin + phrase({at, span.end - 1});

        const Span brackets{at + 1, after(at + 1)};
        if (is(at, "write")) return margin + "write " + phrase(brackets.inside());
        const Span first{brackets.end, std::min(end_of_statement(brackets.end), span.end)};
        const std::string test = phrase(brackets.inside()), body = sequence(first, depth + 1);
        if (is(at, "while")) return fmt::format("{0}repeat\n{1}\n{0}until {2}", margin, body, test);
        const std::string otherwise = first.end < span.end ? sequence({first.end + 1, span.end}, depth + 1) : "";
        const std::string else_part = otherwise.empty() ? "" : fmt::format("{}else\n{}\n", margin, otherwise);
        return fmt::format("{0}if {1} then\n{2}\n{3}{0}end", margin, test, body, else_part);
    }

    std::string phrase(Span span) const {
        Words words = slice(words_, span);
        for (std::string& word : words) word = word == "=" ? ":=" : word == "==" ? "=" : word == "!=" ? "<>" : word;
        return lay_out(words);
    }

    const Words& words_;
    std::vector<std::size_t> partners_;
};

}  // namespace

Words disguised_tiny(const Words& tokens) { return Disguiser(tokens).sequence(); }

std::string lay_out_tiny(const Words& disguised) {
    return TinyPrinter(disguised).sequence({0, disguised.size()}, 0) + '\n';
}

}  // namespace cminus::reduce
