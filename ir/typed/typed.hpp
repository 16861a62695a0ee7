// A correct program in no language in particular: every name is resolved, every expression has its type, and every
// conversion is a node. As in `ast`, the nodes lie in the module's tables, and each has at most one parent. A pass
// rewrites a node by assigning to its entry.
//
// The lowering passes each remove one form, and what they leave maps directly onto `tac`.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "ir/ids.hpp"
#include "ir/position.hpp"
#include "ir/source.hpp"
#include "ir/tac/instruction.hpp"
#include "ir/typed/types.hpp"
#include "runtime/interface.hpp"
#include "support/variant.hpp"

namespace cminus::typed {

using ExpressionId = Id<struct ExpressionTag>;
using StatementId = Id<struct StatementTag>;
using VariableId = Id<struct VariableTag>;

// Expressions

struct Constant {
    Word value;  ///< The bits of a real; for a string, an index into `Module::strings`.
};

/// A variable. Like `Element`, it is read unless it is the target of an `Assign`. An array is never read: it stands for
/// its place.
struct Use {
    VariableId variable;
};

struct Element {
    ExpressionId array, index;
};

/// An array parameter up to and including the index `last`, which is checked like any subscript. This gives the
/// parameter a length, so that it can be copied.
struct Prefix {
    ExpressionId array, last;
};

/// The index, after a fault if it is negative or, given a length, not below that. Made by `check-subscripts`.
struct Checked {
    ExpressionId index, length;
};

/// Finds the target, then the value, and gives the value. Arrays are copied, and give the target.
struct Assign {
    ExpressionId target, value;
};

/// Adds the step to an integer, and gives its old value.
struct Increment {
    ExpressionId target;
    int step;
};

struct Negate {
    ExpressionId operand;
};

struct Not {
    ExpressionId operand;
};

/// Between integers and reals, or from a boolean to an integer.
struct Convert {
    ExpressionId operand;
};

/// `first op operand op operand ...` from left to right, all in one type.
struct Arithmetic {
    struct Link {
        tac::Arithmetic op;
        ExpressionId operand;
        Position position;
    };
    ExpressionId first;
    std::vector<Link> links;
};

/// Removed by `lower-power`.
struct Power {
    ExpressionId base, exponent;
};

struct Compare {
    tac::Relation relation;
    ExpressionId left, right;
};

/// A run of `&&` or of `||`.
struct Logical {
    bool decisive;  ///< The value that ends the run and becomes its result: true for `||`.
    std::vector<ExpressionId> operands;
};

struct Call {
    FunctionId callee;
    std::vector<ExpressionId> arguments;
};

struct CallImport {
    ImportId callee;
    std::vector<ExpressionId> arguments;
};

/// The next value of the expression's type from the input.
struct Read {};

/// The program's arguments. Made by `add-entry`.
struct ArgumentCount {};
struct Argument {
    ExpressionId index;
};

struct Expression {
    using Node = variant<Constant, Use, Element, Prefix, Checked, Assign, Increment, Negate, Not, Convert, Arithmetic,
                         Power, Compare, Logical, Call, CallImport, Read, ArgumentCount, Argument>;
    Node node;
    TypeId type;
    Position position;
};

// Statements. Every condition is a boolean.

/// Where a local's life begins. Its initialiser, if it has one, follows as assignments.
struct Declare {
    VariableId variable;
    bool zeroed;
};

struct Evaluate {
    ExpressionId expression;
};

struct Block {
    std::vector<StatementId> statements;
};

struct If {
    struct Arm {
        ExpressionId condition;
        StatementId body;
    };
    std::vector<Arm> arms;
    StatementId otherwise;  ///< May be none.
};

struct While {
    ExpressionId condition;
    StatementId body;
};

/// Removed by `lower-for`.
struct For {
    StatementId start;
    ExpressionId condition;
    StatementId step, body;
};

struct Return {
    ExpressionId value;  ///< None in a void function.
};

/// Writes each item as its type says. Removed by `lower-print`.
struct Print {
    std::vector<ExpressionId> items;
};

struct Write {
    tac::Format format;
    ExpressionId value;
};

struct Exit {};

struct Statement {
    using Node = variant<Declare, Evaluate, Block, If, While, For, Return, Print, Write, Exit>;
    Node node;
    Position position;
};

enum class Storage : std::uint8_t { global, parameter, local };

struct Variable {
    std::string name;
    TypeId type;
    Storage storage;
    Position position;
    std::uint32_t last_line = 0;  ///< Of its scope.
    VariableId length;            ///< The parameter that `pass-lengths` put after this array parameter.
};

struct Global {
    VariableId variable;
    std::vector<Word> initial;  ///< The words after these are zero.
};

/// One that runs off its end returns zero.
struct Function {
    std::string name;
    TypeId result;
    std::vector<VariableId> parameters;
    std::vector<VariableId> locals;
    StatementId body;
    Position position, end;
};

struct Module {
    std::string source_name;
    runtime::Machine machine;
    Bounds bounds = Bounds::none;  ///< The checks that every subscript implies, until they are made explicit.
    FunctionId entry;              ///< `main`, or none if the program lacks it.
    bool result_is_status = false;

    std::vector<Global> globals;
    IdVector<FunctionId, Function> functions;
    std::vector<runtime::Import> imports;
    std::vector<std::string> strings{""};  ///< All different.

    Types types;
    IdVector<VariableId, Variable> variables;
    IdVector<ExpressionId, Expression> expressions;
    IdVector<StatementId, Statement> statements;

    const Expression& operator[](ExpressionId id) const { return expressions[id]; }
    const Statement& operator[](StatementId id) const { return statements[id]; }
    const Variable& operator[](VariableId id) const { return variables[id]; }
    const Function& operator[](FunctionId id) const { return functions[id]; }

    /// The variable that an expression simply names, or none.
    VariableId variable_of(ExpressionId id) const {
        const Use* use = get_if<Use>(&expressions[id].node);
        return use ? use->variable : VariableId{};
    }
};

}  // namespace cminus::typed
