// One syntax tree for all the languages. The nodes lie in the module's tables and refer to each other by id. A long
// sum and an else-if chain are each one node, so the tree is only as deep as the program is nested.
//
// `resolve` fills in the symbols and scopes, and leaves the rest as the parser made it.
#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "ir/position.hpp"
#include "ir/tokens/tokens.hpp"
#include "runtime/arithmetic.hpp"
#include "support/id.hpp"
#include "support/variant.hpp"

namespace cminus::ast {

using NameId = tokens::SpellingId;
using ExpressionId = Id<struct ExpressionTag>;
using StatementId = Id<struct StatementTag>;
using TypeId = Id<struct TypeTag>;
using DeclarationId = Id<struct DeclarationTag>;
using SymbolId = Id<struct SymbolTag>;
using ScopeId = Id<struct ScopeTag>;

enum class Atom : std::uint8_t { nothing, integer, boolean, character, real, string };

enum class Operator : std::uint8_t { add, sub, mul, div, rem, lt, le, gt, ge, eq, ne, power, both, either };
enum class UnaryOperator : std::uint8_t { negate, invert, increment, decrement, plus, length };

constexpr bool is_arithmetic(Operator op) { return op <= Operator::rem; }
constexpr bool is_comparison(Operator op) { return op >= Operator::lt && op <= Operator::ne; }
constexpr bool is_logical(Operator op) { return op >= Operator::both; }

constexpr std::string_view text_of(Operator op) {
    constexpr std::string_view texts[] = {"+", "-", "*", "/", "%", "<", "<=", ">", ">=", "==", "!=", "^", "&&", "||"};
    return texts[static_cast<int>(op)];
}

constexpr std::string_view text_of(UnaryOperator op) {
    constexpr std::string_view texts[] = {"-", "!", "++", "--", "+", "#"};
    return texts[static_cast<int>(op)];
}

// Expressions

struct Literal {
    Atom atom;
    Word value;  ///< The bits of a real; for a string, an index into `Module::strings`.
};

struct Name {
    NameId name;
    SymbolId symbol;
};

struct Subscript {
    ExpressionId array, index;
};

struct Call {
    ExpressionId callee;  ///< A `Name`.
    std::vector<ExpressionId> arguments;
};

struct Unary {
    UnaryOperator op;
    ExpressionId operand;
};

/// A comparison or a power.
struct Binary {
    Operator op;
    ExpressionId left, right;
};

/// `first op operand op operand ...` from left to right: a sum, a product, or a run of `&&` or of `||`.
struct Chain {
    struct Link {
        Operator op;
        ExpressionId operand;
        Position position;
    };
    ExpressionId first;
    std::vector<Link> links;
};

struct Assign {
    ExpressionId target, value;
};

/// `condition ? if_true : if_false`
struct Conditional {
    ExpressionId condition, if_true, if_false;
};

/// `{1, 2, 3}`, only ever as an initialiser.
struct List {
    std::vector<ExpressionId> items;
};

struct Expression {
    variant<Literal, Name, Subscript, Call, Unary, Binary, Chain, Assign, Conditional, List> node;
    Position position;
    bool parenthesised = false;
};

// Statements

struct Declare {
    DeclarationId declaration;
};

struct Evaluate {
    ExpressionId expression;
};

/// A lone `;` is an empty block.
struct Block {
    std::vector<StatementId> statements;
    Position end;
};

struct If {
    struct Arm {
        ExpressionId condition;
        StatementId body;
    };
    std::vector<Arm> arms;  ///< The `if` and each `else if`.
    StatementId otherwise;  ///< May be none.
};

struct While {
    ExpressionId condition;
    StatementId body;
};

struct For {
    ExpressionId start, condition, step;  ///< Each may be none.
    StatementId body;
};

/// `repeat body until condition`
struct Repeat {
    StatementId body;
    ExpressionId condition;
};

struct Break {};
struct Continue {};

struct Return {
    ExpressionId value;  ///< May be none.
};

struct Read {
    ExpressionId target;
};

struct Print {
    std::vector<ExpressionId> items;
    bool ends_line = false;
};

struct Exit {};

struct Statement {
    variant<Declare, Evaluate, Block, If, While, For, Repeat, Break, Continue, Return, Read, Print, Exit> node;
    Position position;
};

// Types, as they were written

struct ArrayType {
    ExpressionId size;  ///< None for `[]`.
    TypeId element;
    bool unchecked = false;  ///< A `carray`.
};

/// `auto`
struct InferredType {};

struct FunctionType {
    TypeId result;
    std::vector<DeclarationId> parameters;
};

struct Type {
    variant<Atom, ArrayType, InferredType, FunctionType> node;
    Position position;
};

/// A variable, a parameter, a prototype or a function.
struct Declaration {
    NameId name;
    Position position;
    TypeId type;
    ExpressionId initialiser;  ///< May be none.
    StatementId body;          ///< A `Block` if this defines a function, and otherwise none.
    SymbolId symbol;
    bool constant = false;
};

/// The function that the parser makes of a program that is only statements. No name in a source has a point in it.
constexpr std::string_view implicit_main = "program.main";

// What `resolve` adds

/// A function that a language provides, which a program calls without declaring it.
struct Provided {
    /// What a call of it does.
    enum class Service : std::uint8_t {
        read,                ///< Gives the next value of the input.
        write_line,          ///< Writes its argument and a newline.
        write_formatted,     ///< Like C's `printf`.
        negative_subscript,  ///< Ends the program as such a subscript would.
        length,              ///< Gives an array's length.
        library,             ///< Calls the function of that name in SysY's library.
        timer,               ///< Calls `_sysy_NAME` there, with the number of its own line.
    };
    struct Parameter {
        Atom atom;
        bool array = false;  ///< Of any shape.
    };
    std::string_view name;
    Service service;
    Atom result;
    std::span<const Parameter> parameters;
};

enum class SymbolKind : std::uint8_t { provided, function, global, parameter, local };

constexpr bool is_function(SymbolKind kind) { return kind <= SymbolKind::function; }

struct Symbol {
    NameId name;
    SymbolKind kind;
    DeclarationId declaration;  ///< The first; none for a provided function.
    DeclarationId definition;   ///< The one with the function's body, if any.
    const Provided* provided = nullptr;
};

struct Scope {
    ScopeId parent;   ///< None for the global scope.
    NameId function;  ///< Set on a function's outermost scope.
    Position begin, end;
    std::vector<SymbolId> symbols;
};

/// What `parse` makes. It has no symbols yet.
struct Parsed {
    std::vector<DeclarationId> program;  ///< The global declarations, in order.

    IdVector<ExpressionId, Expression> expressions;
    IdVector<StatementId, Statement> statements;
    IdVector<TypeId, Type> types;
    IdVector<DeclarationId, Declaration> declarations;
    tokens::Spellings names;
    std::vector<std::string> strings;
    int real_bits = 32;

    const Expression& operator[](ExpressionId id) const { return expressions[id]; }
    const Statement& operator[](StatementId id) const { return statements[id]; }
    const Type& operator[](TypeId id) const { return types[id]; }
    const Declaration& operator[](DeclarationId id) const { return declarations[id]; }

    const std::string& operator[](NameId id) const { return names[id]; }

    /// Null for a variable.
    const FunctionType* function_type(const Declaration& declaration) const {
        return get_if<FunctionType>(&types[declaration.type].node);
    }
};

/// What `resolve` makes.
struct Module : Parsed {
    IdVector<SymbolId, Symbol> symbols;
    IdVector<ScopeId, Scope> scopes;  ///< In the order in which they open.

    using Parsed::operator[];
    const Symbol& operator[](SymbolId id) const { return symbols[id]; }
};

}  // namespace cminus::ast
