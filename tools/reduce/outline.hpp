// The rough structure of a valid program, read from its brackets and semicolons. It need not be exact, since an edit
// that makes nonsense is thrown out when the result fails to compile.
#pragma once

#include <vector>

#include "tools/reduce/words.hpp"

namespace cminus::reduce {

/// A statement or an expression, with those directly inside it.
struct Node {
    Span span;
    std::vector<Span> parts;
};

struct Control : Node {
    Span condition;  ///< Empty for a block.
};

struct Definition {
    Span span;
    std::size_t name = 0;
    Span parameters, body;  ///< Inside their brackets.
};

/// Outer things come before those inside them.
struct Outline {
    explicit Outline(const Words& words);

    /// The comma-separated items of a span.
    std::vector<Span> items(Span span) const;
    /// From the bracket at `open` to its partner.
    Span group(std::size_t open) const { return {open, partner_[open] + 1}; }

    const Words& words;
    std::vector<std::vector<Span>> sequences;  ///< The statements of each block, after the file's declarations.
    std::vector<Control> controls;             ///< Blocks, `if`s and loops.
    std::vector<Span> simple_statements;       ///< With their semicolons.
    std::vector<Span> declarations;            ///< Of variables, likewise.
    std::vector<Definition> functions;
    std::vector<Node> expressions;
    std::vector<Span> initialisers;  ///< Each from its `=` on.
    std::vector<Span> lists;  ///< The items between the braces of an initialiser, or the declarators of a declaration.

private:
    std::size_t after(std::size_t at) const { return partner_[at] + 1; }
    std::vector<Span> split(Span span, std::string_view separator) const;
    void read_sequence(Span span);
    Span read_statement(std::size_t at);
    Span read_control(std::size_t at);
    void read_simple(Span span);
    void read_declaration(Span span);
    void read_function(Span span, Span body);
    void read_expressions(Span span);
    void read_expression(Span span);
    std::vector<Span> operands(Span span) const;

    std::vector<std::size_t> partner_;  ///< Of an opening bracket; any other word is its own.
};

}  // namespace cminus::reduce
