// Translates one function from `typed` to `tac`. An expression is translated for its value, for the address that it
// names, or as a condition that jumps to one of two labels.
#pragma once

#include <map>
#include <vector>

#include "ir/tac/tac.hpp"
#include "ir/typed/constant.hpp"
#include "ir/typed/typed.hpp"
#include "passes/lower/emitter.hpp"

namespace cminus::lower {

/// Where each variable lives: a scalar local or a parameter is a value, a local array a slot, and a global a global.
using Homes = IdVector<typed::VariableId, tac::Operand>;

tac::Operand constant_operand(runtime::Scalar scalar, Word value);

class Translator {
public:
    Translator(const typed::Core& module, Homes& homes, tac::Function& function)
        : module_(module), homes_(homes), function_(function), code_(function) {}

    void translate(const typed::Function& source);

private:
    using ExpressionId = typed::ExpressionId;
    using Operand = tac::Operand;

    tac::Type type_of(typed::TypeId type) const { return representation(module_, type); }
    Operand zero(typed::TypeId type) const { return constant_operand(module_.types.scalar(type), 0); }

    // to_tac.cpp
    void add_variable(typed::VariableId id);
    void statement(typed::StatementId id);
    void declare(const typed::Declare& declare, Position position);
    void choose(const typed::If& choice, Position position);
    void repeat(const typed::While& loop, Label& end, Position position);
    void block(typed::StatementId id);
    void clear(Operand array, Word words, Operand zero, Position position);

    // translate_expressions.cpp
    ExpressionId whole(ExpressionId id);
    ValueId register_of(ExpressionId id) const;
    bool assigns_local(ExpressionId id) const;
    bool assigns_inside(ExpressionId id) const;
    void effect(ExpressionId id);
    void condition(ExpressionId id, Label& if_true, Label& if_false);
    void branch_on_choice(const typed::Choice& choice, Position position, Label& if_true, Label& if_false);
    Operand value(ExpressionId id, ValueId into = {});
    Operand truth_value(ExpressionId id, ValueId into);
    tac::Address address(ExpressionId id);
    Operand chosen_value(const typed::Choice& choice, tac::Type type, Position position);
    Operand row(const typed::Element& element, const typed::Core::Expression& whole);
    Operand checked(const typed::Checked& check, Position position);
    Operand assign(const typed::Assign& assign, const typed::Core::Expression& whole);

    Operand arithmetic(const typed::Arithmetic& chain, tac::Type type, ValueId into);
    tac::Operation call(const typed::Core::Expression& call);
    Operand words_in(ExpressionId array);

    const typed::Core& module_;
    Homes& homes_;
    tac::Function& function_;
    Emitter code_;
    std::map<typed::StatementId, Label> ends_;  ///< Of the blocks and loops that are jumped out of.
    bool copies_reads_ = false;                 ///< Whether a variable may change between being read and being used.
};

}  // namespace cminus::lower
