// One recursive-descent parser for all the languages. Expressions are the same in all, up to their features.
// Declarations have two forms, and so have statements: C's and TINY's. The parser takes any well-formed type or target,
// and leaves it to `typecheck` to say which of them make sense.
#pragma once

#include <cstdint>
#include <optional>
#include <utility>
#include <vector>

#include "ir/ast/ast.hpp"
#include "passes/parse/cursor.hpp"

namespace cminus::front {

class Parser : private Cursor {
public:
    /// These two bound the depth of every tree, and so the stack that any later walk needs.
    static constexpr int max_nesting = 2'000;
    static constexpr std::uint32_t max_expression_height = 10'000;

    Parser(tokens::Module tokens, const Dialect& dialect) : Cursor(std::move(tokens), dialect) {}

    ast::Parsed program() &&;

private:
    /// One level of nesting, for as long as it lives.
    class Nested {
    public:
        explicit Nested(Parser& parser) : depth_(parser.depth_) {
            ++depth_;
            if (depth_ > max_nesting) parser.too_deep(max_nesting);
        }
        Nested(const Nested&) = delete;
        ~Nested() { --depth_; }

    private:
        int& depth_;
    };
    [[noreturn]] void too_deep(std::uint32_t limit);

    // parse.cpp
    void global_declaration();
    void skip_to_declaration();
    bool at_unknown_word() const;
    void refuse_unknown_word();

    // parse_declarations.cpp
    using Declarations = std::vector<ast::DeclarationId>;
    bool at_declaration() const;
    bool at_function() const;
    Declarations declaration();
    ast::Declaration named();
    ast::TypeId atom_type();
    ast::TypeId function_type(ast::TypeId result, Position position);
    ast::ExpressionId initialiser();
    void skip_list();

    Declarations type_first_declaration();
    ast::Declaration type_first_function(ast::Declaration declared, ast::TypeId result);
    ast::DeclarationId type_first_parameter();
    ast::TypeId array_suffix(ast::TypeId element, bool is_parameter);
    ast::ExpressionId array_size(bool is_parameter);

    ast::DeclarationId name_first_declaration();
    ast::Declaration name_and_type();
    ast::TypeId name_first_type();

    // parse_statements.cpp
    ast::StatementId block(bool is_function_body);
    bool block_is_unclosed();
    void local_declaration(ast::Block& block);
    ast::StatementId body();
    ast::StatementId branch();
    ast::StatementId statement();
    void skip_statement();
    void skip_header();
    ast::Statement compound_statement();
    ast::Statement simple_statement();
    ast::ExpressionId condition();
    ast::If if_statement();
    ast::For for_statement();
    bool at_foreign_for() const;
    ast::Print write_statement();
    ast::Evaluate expression_statement();

    // parse_tiny.cpp
    void bare_program();
    void declare_variables();
    ast::StatementId sequence();
    bool at_sequence_end() const;
    bool at_tiny_statement() const;
    void separator();
    void skip_tiny_statement();
    ast::Statement tiny_statement();
    ast::If tiny_if();
    ast::ExpressionId tiny_name();
    void close(Kind closer, const Token& opener);

    // parse_expressions.cpp
    enum class Level : std::uint8_t { none, either, both, equality, comparison, sum, product, power, prefix };
    struct Infix {
        ast::Operator op = ast::Operator::add;
        Level level = Level::none;
    };
    Infix infix() const;
    Position take_operator(ast::Operator op);
    void check_comparison_symbol();
    ast::ExpressionId expression();
    ast::ExpressionId conditional();
    ast::ExpressionId assignment_to(ast::ExpressionId target);
    std::vector<ast::ExpressionId> expression_list(Kind closer);
    ast::ExpressionId operation(Level lowest);
    ast::ExpressionId right_operand(Level level);
    ast::ExpressionId chain(ast::ExpressionId first, Infix start);
    ast::ExpressionId operand(Level lowest);
    ast::ExpressionId signed_operand();
    ast::ExpressionId length();
    ast::ExpressionId inversion(Level lowest);
    ast::ExpressionId postfix(ast::ExpressionId operand);
    ast::ExpressionId primary();
    ast::ExpressionId literal(bool negated = false);
    ast::ExpressionId add(ast::Expression expression);

    ast::Parsed module_;
    IdVector<ast::ExpressionId, std::uint32_t> heights_;
    int depth_ = 0;
    bool in_condition_ = false;
    int open_expressions_ = 0;  ///< Since the condition began: 1 at its top, and more within parentheses or brackets.
    std::optional<std::ptrdiff_t> unclosed_braces_;  ///< In the whole file; counted when first needed.
};

}  // namespace cminus::front
