// Every form of expression and statement that the typed languages have between them. ir/typed/typed.hpp says which
// language has which. A node names its children by their ids, so a form is the same in all of them.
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

/// The number of an array's elements.
struct Length {
    ExpressionId array;
};

/// The index, after a fault if it is negative or, given a length, not below that. Made by `check-subscripts`.
struct Checked {
    ExpressionId index, length;
};

/// Writes a string and ends the program, so it never gives its integer. Made by `check-subscripts`.
struct Stop {
    ExpressionId message;
};

/// Finds the target, then the value, and gives the value. A temporary that is assigned an array stands for that array.
struct Assign {
    ExpressionId target, value;
};

/// Finds the target, then the value, copies every word, and gives the target.
struct CopyArray {
    ExpressionId target, value;
};

/// Evaluates `effect`, and then gives `value`, like C's comma. Made by `lower-lengths` and `lower-copies`.
struct Sequence {
    ExpressionId effect, value;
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

/// Between integers and reals, from a boolean to an integer, or from an integer to a character that is to be written.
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

/// The value of the first arm whose condition holds, or else `otherwise`.
struct Choice {
    struct Arm {
        ExpressionId condition, value;
    };
    std::vector<Arm> arms;
    ExpressionId otherwise;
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

struct For {
    StatementId start;
    ExpressionId condition;
    StatementId step, body;
};

/// Runs the body, and then again until the condition holds.
struct Repeat {
    StatementId body;
    ExpressionId condition;
};

/// Both are about the innermost loop.
struct Break {};
struct Continue {};

/// Goes on after a block or a loop that it lies in. Made by `lower-jumps`.
struct Leave {
    StatementId enclosing;
};

struct Return {
    ExpressionId value;  ///< None in a void function.
};

/// Writes each item as its type says.
struct Print {
    std::vector<ExpressionId> items;
};

/// The same, but nothing is written until every item has been evaluated, as with the arguments of a call.
struct PrintAtOnce {
    std::vector<ExpressionId> items;
};

struct Write {
    tac::Format format;
    ExpressionId value;
};

struct Exit {};

}  // namespace cminus::typed
