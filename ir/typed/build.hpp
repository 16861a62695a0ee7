// Makes nodes at one source position. Adding a node invalidates references to the others of its table.
#pragma once

#include <utility>
#include <vector>

#include "ir/typed/typed.hpp"

namespace cminus::typed {

template <AnyLanguage Tree>
struct Builder {
    Tree& module;
    Position position;

    ExpressionId expression(typename Tree::Expression::Node node, TypeId type) {
        return module.expressions.add({std::move(node), type, position});
    }
    ExpressionId constant(TypeId type, Word value) { return expression(Constant{value}, type); }
    ExpressionId integer(Word value) { return constant(integer_type, value); }
    ExpressionId use(VariableId variable) { return expression(Use{variable}, module[variable].type); }
    ExpressionId element(ExpressionId array, ExpressionId index) {
        return expression(Element{array, index}, module.types.element(module[array].type));
    }
    ExpressionId arithmetic(tac::Arithmetic op, ExpressionId left, ExpressionId right) {
        return expression(Arithmetic{left, {{op, right, position}}}, module[left].type);
    }
    ExpressionId compare(tac::Relation relation, ExpressionId left, ExpressionId right) {
        return expression(Compare{relation, left, right}, boolean_type);
    }

    /// Of a scalar, or of every word of an array.
    ExpressionId assignment(ExpressionId target, ExpressionId value) {
        const TypeId type = module[target].type;
        return is_array(type) ? expression(CopyArray{target, value}, type) : expression(Assign{target, value}, type);
    }

    /// The length of an array: a constant, or the parameter that `pass-lengths` added.
    ExpressionId length(ExpressionId array) {
        const Word known = module.types.length(module[array].type);
        return known ? integer(known) : use(module[module.variable_of(array)].length);
    }

    StatementId statement(typename Tree::Statement::Node node) {
        return module.statements.add({std::move(node), position});
    }
    StatementId block(std::vector<StatementId> statements) { return statement(Block{std::move(statements)}); }
    StatementId assign(ExpressionId target, ExpressionId value) {
        return statement(Evaluate{expression(Assign{target, value}, module[target].type)});
    }

    /// For generated code, which has no scope in the source.
    VariableId variable(std::string name, TypeId type, Storage storage) {
        return module.variables.add({std::move(name), type, storage, position});
    }
};

template <class Tree>
Builder(Tree&, Position) -> Builder<Tree>;

}  // namespace cminus::typed
