// A generated program, in no language in particular. It is printed as source for the compiler under test and as C for
// the oracle. It shares nothing with the compiler's own trees, so that a fault in the front end shows as a difference.
#pragma once

#include <array>
#include <cstdint>
#include <deque>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "tools/fuzz/generator/range.hpp"

namespace cminus::fuzz {

enum class Type : std::uint8_t { none, integer, boolean, character, real, string };

struct Variable;
struct Function;

constexpr int largest_extent = 36;

inline constexpr std::array<std::string_view, 4> string_literals = {"one", "two words", " ", "100%d"};
inline constexpr std::array<std::string_view, 12> real_literals = {
    "0.0", "1.0",  "2.0",      "0.5",        "0.1",          "3.0",
    "1.5", "2.75", "1000.001", "16777216.0", "2147483648.0", "300000000000000000000000000000000000000.0"};

struct Expression {
    enum class Kind : std::uint8_t {
        literal,    ///< `value`; for a string or a float, an index into the literals above.
        place,      ///< `variable`, subscripted by the operands. With too few of them it is an array.
        unary,      ///< `symbol operand`.
        binary,     ///< `operand symbol operand`.
        choice,     ///< `operand ? operand : operand`.
        convert,    ///< Between integer and float, only where the language does so unasked.
        assign,     ///< A place and its new value.
        increment,  ///< `place symbol`, giving the old value.
        length,     ///< Of an array.
        call,       ///< Of `function`.
        library,    ///< A call of `symbol` in SysY's library; or, as a string, `symbol` is the format for one.
        read,
    };

    Kind kind = Kind::literal;
    Type type = Type::integer;
    Range range;
    std::vector<Expression> operands;
    std::string_view symbol;
    std::int64_t value = 0;
    const Variable* variable = nullptr;
    const Function* function = nullptr;
};

struct Variable {
    enum class Storage : std::uint8_t { global, parameter, local };

    std::string name;
    std::size_t number = 0;  ///< Unique, as names are not.
    Storage storage = Storage::local;
    Type type = Type::integer;
    Range range;                          ///< Holds every value that is ever stored in it, or in its elements.
    std::vector<std::int64_t> extents;    ///< A parameter's first extent is the least that an argument may have.
    std::vector<Expression> initialiser;  ///< One for each scalar in it, or none.
    std::vector<Expression> sizes;  ///< The extents as constant expressions, if they are not written as plain numbers.
    bool constant = false;
    bool unchecked = false;  ///< A `carray`.
};

struct Statement;

struct Block {
    std::vector<const Variable*> locals;
    std::vector<Statement> statements;
};

struct Statement {
    enum class Kind : std::uint8_t { evaluate, print, branch, loop, repeat, leave_loop, next_turn, block, leave, exit };

    Kind kind = Kind::evaluate;
    std::optional<Expression> value;  ///< Or the condition, which for `repeat` ends the loop.
    Block body;
    Block otherwise;
    std::optional<Expression> start, step;  ///< Of a `for` loop.
};

struct Function {
    std::string name;
    Type result = Type::none;
    Range range;
    std::vector<const Variable*> parameters;
    Block body;
    bool pure = false;      ///< Changes nothing but its own locals.
    bool forward = false;   ///< May be called before its definition.
    std::int64_t cost = 0;  ///< About how many statements a call runs, at most.
};

struct Model {
    std::deque<Variable> variables;  ///< Owns them all.
    std::vector<const Variable*> globals;
    std::deque<Function> functions;  ///< `main` is last.
};

/// Of letters alone, as the book requires. No keyword has a capital.
std::string name_for(char kind, std::size_t number);

Expression literal(std::int64_t value, Type type = Type::integer);
Expression place(const Variable& variable, std::vector<Expression> subscripts = {});
Expression unary(std::string_view symbol, Expression operand, Type type);
Expression convert(Expression operand, Type type);

/// Two operands come in braces, since only there does C++ fix the order of the random choices that make them.
struct Operands {
    Expression left, right;
};
Expression arithmetic(std::string_view symbol, Operands operands);
Expression relation(std::string_view symbol, Operands operands, Type truth);
Expression assign(Operands operands);

/// `value + offset`, written as people would: with a minus sign, or not at all.
Expression shifted(Expression value, std::int64_t offset);

Statement evaluate(Expression value);
Statement print(Expression value);
Statement branch(Expression condition, Block body, Block otherwise = {});
Block block_of(Statement statement);

/// How many scalars lie in what is left after so many subscripts.
std::int64_t scalars_after(const Variable& variable, std::size_t subscripts);

bool is_array(const Expression& expression);
bool mentions(const Expression& expression, const Variable& variable);

/// Has no calls, reads or assignments, so it may be written twice.
bool is_repeatable(const Expression& expression);

}  // namespace cminus::fuzz
