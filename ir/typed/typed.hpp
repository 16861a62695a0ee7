// A correct program in no language in particular: every name is resolved, every expression has its type, and every
// conversion is a node. As in `ast`, the nodes lie in the module's tables, and each has at most one parent.
//
// Each lowering pass has a type of its own for its result, written at the end of this file as a difference from the
// one before. So a form that has been lowered cannot occur again, and no later pass needs a case for it.
#pragma once

#include <boost/mp11/algorithm.hpp>
#include <boost/mp11/set.hpp>

#include "ir/initial_data.hpp"
#include "ir/typed/forms.hpp"
#include "support/variant.hpp"

namespace cminus::typed {

enum class Storage : std::uint8_t {
    global,
    parameter,
    local,
    temporary,  ///< A local that a pass made. It is assigned once, and the debugger does not hear of it.
};

struct Variable {
    std::string name;
    TypeId type;
    Storage storage;
    Position position;
    std::uint32_t last_line = 0;  ///< Of its scope.
    VariableId length;            ///< The parameter that `pass-lengths` put after this array parameter.
    bool constant = false;
};

struct Global {
    VariableId variable;
    InitialData<Word> initial;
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

/// All of a module but its expressions and statements.
struct Declarations {
    std::string source_name;
    runtime::Machine machine;
    Bounds bounds = Bounds::none;  ///< The checks that every subscript implies, until they are made explicit.
    /// If not 0, a negative subscript is no fault: it writes this string, and the program ends with status 0.
    Word negative_subscript_message = 0;
    bool passes_lengths = false;   ///< Whether `pass-lengths` has given every array parameter its length.
    bool c_counts_arrays = false;  ///< Whether C passes a checked array's length after it.
    FunctionId entry;              ///< `main`, or none if the program lacks it.
    bool result_is_status = false;

    std::vector<Global> globals;
    IdVector<FunctionId, Function> functions;
    std::vector<runtime::Import> imports, exports;
    std::vector<std::string> strings{""};  ///< All different.

    Types types;
    IdVector<VariableId, Variable> variables;

    bool is_counted_for_c(TypeId type) const { return c_counts_arrays && is_array(type) && !types.is_unchecked(type); }

    const Variable& operator[](VariableId id) const { return variables[id]; }
    const Function& operator[](FunctionId id) const { return functions[id]; }
};

template <class Forms>
struct ExpressionOf {
    using Node = Forms;
    Node node;
    TypeId type;
    Position position;
};

template <class Forms>
struct StatementOf {
    using Node = Forms;
    Node node;
    Position position;
};

/// A module in one language. Each parameter is a variant of the forms that the language has.
template <class ExpressionForms, class StatementForms>
struct Language : Declarations {
    using Expression = ExpressionOf<ExpressionForms>;
    using Statement = StatementOf<StatementForms>;

    IdVector<ExpressionId, Expression> expressions;
    IdVector<StatementId, Statement> statements;

    using Declarations::operator[];
    const Expression& operator[](ExpressionId id) const { return expressions[id]; }
    const Statement& operator[](StatementId id) const { return statements[id]; }

    /// The variable that an expression simply names, or none.
    VariableId variable_of(ExpressionId id) const {
        const Use* use = get_if<Use>(&expressions[id].node);
        return use ? use->variable : VariableId{};
    }
};

template <class Base, class Form>
using Without = Language<boost::mp11::mp_remove<typename Base::Expression::Node, Form>,
                         boost::mp11::mp_remove<typename Base::Statement::Node, Form>>;

/// The new forms are expressions.
template <class Base, class... Forms>
using With =
    Language<boost::mp11::mp_set_push_back<typename Base::Expression::Node, Forms...>, typename Base::Statement::Node>;

/// The new forms are statements.
template <class Base, class... Forms>
using WithStatements =
    Language<typename Base::Expression::Node, boost::mp11::mp_set_push_back<typename Base::Statement::Node, Forms...>>;

/// What `typecheck` makes.
using Module = Language<variant<Constant, Use, Element, Prefix, Length, Assign, CopyArray, Increment, Negate, Not,
                                Convert, Arithmetic, Power, Compare, Logical, Choice, Call, CallImport, Read>,
                        variant<Declare, Evaluate, Block, If, While, For, Repeat, Break, Continue, Return, Print,
                                PrintAtOnce, Write, Exit>>;
using Expression = Module::Expression;
using Statement = Module::Statement;

using WithoutRepeat = Without<Module, Repeat>;
using WithoutJumps = WithStatements<Without<Without<WithoutRepeat, Break>, Continue>, Leave>;
using WithoutFor = Without<WithoutJumps, For>;
using WithoutFormats = Without<WithoutFor, PrintAtOnce>;
using WithoutPrint = Without<WithoutFormats, Print>;
using WithoutPower = Without<WithoutPrint, Power>;
using WithoutLogic = Without<WithoutPower, Logical>;
using WithoutLengths = With<Without<WithoutLogic, Length>, Sequence>;
using WithChecks = With<WithoutLengths, Checked, Stop>;
using WithEntry = With<WithChecks, ArgumentCount, Argument>;
using WithoutCopies = Without<WithEntry, CopyArray>;

/// What `to-tac` flattens.
using Core = Without<WithoutCopies, Increment>;

/// Every form of them all. The printer, the verifier and the interpreter are written once, for this.
using Mixed = WithStatements<With<Module, Checked, Stop, ArgumentCount, Argument, Sequence>, Leave>;

template <class Type>
concept AnyLanguage = std::derived_from<Type, Declarations>;

}  // namespace cminus::typed
