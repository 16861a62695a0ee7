// Reuses what a block has already computed (local value numbering).
//
//     a = add b, c             a = add b, c
//     d = b             =>     d = b
//     e = add c, d             e = a
//
// Each variable holds a number, and equal numbers mean equal values. A copy hands on its number, so `d` is known to be
// `b`. An expression is looked up by its operator and the numbers of its operands.
#include <map>

#include "ir/analysis/expressions.hpp"
#include "passes/pass.hpp"

namespace cminus::tac {
namespace {

/// The tables of one block.
class ValueNumbers {
public:
    /// Notes what the instruction assigns. Gives a variable that holds the same value already, or none.
    ValueId assign(const Instruction& instruction) {
        const Number number = number_of(instruction.operation);
        const auto still_holds_it = [&](ValueId holder) { return number_of(Operand(holder)) == number; };
        const auto found = std::ranges::find_if(holders_[number], still_holds_it);
        const ValueId holder = found == holders_[number].end() ? ValueId{} : *found;

        of_operand_[ssa::key_of(instruction.result)] = number;
        holders_[number].push_back(instruction.result);
        return holder;
    }

private:
    using Number = Id<struct NumberTag>;

    Number fresh() { return holders_.add({}); }

    Number number_of(const Operand& operand) {
        Number& number = of_operand_[ssa::key_of(operand)];
        if (!number) number = fresh();
        return number;
    }

    Number number_of(Operation operation) {
        if (const auto* copy = get_if<Copy>(&operation)) return number_of(copy->source);
        for_each_operand(operation, [&](Operand& operand) { operand = Integer{number_of(operand).index}; });
        const std::optional<ExpressionKey> expression = commuted_key(operation);
        if (!expression) return fresh();  // A load, a call or input may give anything.
        Number& number = of_expression_[*expression];
        if (!number) number = fresh();
        return number;
    }

    std::map<std::pair<std::size_t, Word>, Number> of_operand_;
    std::map<ExpressionKey, Number> of_expression_;
    IdVector<Number, std::vector<ValueId>> holders_;  ///< The variables that have had it.
};

}  // namespace

Changed local_value_numbering(Function& function, Context& context) {
    Changed changed = Changed::no;
    for (const BlockId block : function.order) {
        ValueNumbers numbers;
        for (Instruction& instruction : function[block].instructions) {
            if (!instruction.result) continue;
            const ValueId holder = numbers.assign(instruction);
            if (!holder || is<Copy>(instruction.operation)) continue;
            context.remarks.done(instruction.position, "'", function.values[holder].name, "' already holds this");
            instruction.operation = Copy{holder};
            changed = Changed::yes;
        }
    }
    return changed;
}

}  // namespace cminus::tac
