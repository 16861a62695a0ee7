// Folds constants and applies a table of rules (algebraic simplification).
//
//     a = mul 2, 3          a = 6
//     b = add a, x    =>    b = add x, 6
//     c = sub b, 6          c = x
//
// Each rule is true in wrapping arithmetic, and none removes a fault. Floats round, so they are only folded. Constants
// end up on the right, and `sub x, 3` becomes `add x, -3`, for other passes to rely on.
#include "ir/ssa/definitions.hpp"
#include "ir/ssa/fold.hpp"
#include "passes/edit/edit.hpp"
#include "passes/pass.hpp"

namespace cminus::ssa {
namespace {

using Simpler = std::optional<Operation>;

/// The instruction `x op y` under inspection.
struct Term {
    const Definitions& definitions;
    Type type;
    Operand x, y;
    std::optional<Word> c;  ///< `y`, if that is a constant.

    const Binary* x_is(Arithmetic op) const { return definitions.as(op, x); }
    const Binary* y_is(Arithmetic op) const { return definitions.as(op, y); }
    Operand fold(Arithmetic op, Word a, Word b) const { return Integer{*tac::evaluate(op, type, a, b)}; }
};

Simpler when(bool condition, const Operation& operation) { return condition ? Simpler(operation) : std::nullopt; }

template <Arithmetic op>
Simpler constant_to_the_right(const Term& t) {
    return when(is<Integer>(t.x), Binary{op, t.y, t.x});
}

template <Arithmetic op>
Simpler merge_constants(const Term& t) {
    const Binary* inner = t.x_is(op);
    if (!t.c || !inner || !is<Integer>(inner->right)) return {};
    return Binary{op, inner->left, t.fold(op, *constant_of(inner->right), *t.c)};
}

Simpler subtract_negation(const Term& t) {
    const Binary* negation = t.y_is(Arithmetic::sub);
    if (!negation || constant_of(negation->left) != 0) return {};
    return Binary{Arithmetic::add, t.x, negation->right};
}

Simpler add_to_difference(const Term& t) {
    const Binary* difference = t.x_is(Arithmetic::sub);
    if (!t.c || !difference || !is<Integer>(difference->left)) return {};
    return Binary{Arithmetic::sub, t.fold(Arithmetic::add, *constant_of(difference->left), *t.c), difference->right};
}

Simpler add_back(const Term& t) {
    const Binary* difference = t.x_is(Arithmetic::sub);
    return difference && difference->right == t.y ? Simpler(Copy{difference->left}) : std::nullopt;
}

Simpler subtract_back(const Term& t) {
    const Binary* sum = t.x_is(Arithmetic::add);
    if (!sum) return {};
    return sum->left == t.y ? Copy{sum->right} : when(sum->right == t.y, Copy{sum->left});
}

Simpler form_remainder(const Term& t) {
    const Binary* product = t.y_is(Arithmetic::mul);
    if (!product) return {};
    for (const auto& [quotient, m] :
         {std::pair(product->left, product->right), std::pair(product->right, product->left)}) {
        const Binary* division = t.definitions.as(Arithmetic::div, quotient);
        if (division && division->left == t.x && division->right == m) return Binary{Arithmetic::rem, t.x, m};
    }
    return {};
}

struct ArithmeticRule {
    std::string_view name;
    Arithmetic op;
    Simpler (*apply)(const Term&);
};

constexpr ArithmeticRule arithmetic_rules[] = {
    {"c + x = x + c", Arithmetic::add, constant_to_the_right<Arithmetic::add>},
    {"x + 0 = x", Arithmetic::add, [](const Term& t) { return when(t.c == 0, Copy{t.x}); }},
    {"(x + b) + c = x + (b + c)", Arithmetic::add, merge_constants<Arithmetic::add>},
    {"(b - x) + c = (b + c) - x", Arithmetic::add, add_to_difference},
    {"(x - y) + y = x", Arithmetic::add, add_back},
    {"x - c = x + -c", Arithmetic::sub,
     [](const Term& t) {
         return when(t.c.has_value(), Binary{Arithmetic::add, t.x, t.fold(Arithmetic::sub, 0, t.c.value_or(0))});
     }},
    {"x - x = 0", Arithmetic::sub, [](const Term& t) { return when(t.x == t.y, Copy{Integer{0}}); }},
    {"(x + y) - y = x", Arithmetic::sub, subtract_back},
    {"x - -y = x + y", Arithmetic::sub, subtract_negation},
    {"x - x / m * m = x % m", Arithmetic::sub, form_remainder},
    {"c * x = x * c", Arithmetic::mul, constant_to_the_right<Arithmetic::mul>},
    {"x * 0 = 0", Arithmetic::mul, [](const Term& t) { return when(t.c == 0, Copy{t.y}); }},
    {"x * 1 = x", Arithmetic::mul, [](const Term& t) { return when(t.c == 1, Copy{t.x}); }},
    {"(x * b) * c = x * (b * c)", Arithmetic::mul, merge_constants<Arithmetic::mul>},
    {"x / 1 = x", Arithmetic::div, [](const Term& t) { return when(t.c == 1, Copy{t.x}); }},
    {"x % 1 = 0", Arithmetic::rem, [](const Term& t) { return when(t.c == 1, Copy{Integer{0}}); }},
};

/// Applies the first rule that fits.
bool apply_arithmetic_rule(const Function& function, const Definitions& definitions, Instruction& instruction,
                           Remarks& remarks) {
    if (is<Copy>(instruction.operation)) return false;
    if (const std::optional<Operand> known = fold(function, instruction)) {
        remarks.fired(instruction.position, "fold constants");
        instruction.operation = Copy{*known};
        return true;
    }
    const auto* binary = get_if<Binary>(&instruction.operation);
    if (!binary || is_real(function.values[instruction.result].type)) return false;
    const Term term{definitions, function.integer, binary->left, binary->right, constant_of(binary->right)};
    for (const ArithmeticRule& rule : arithmetic_rules) {
        if (Simpler simpler = rule.op == binary->op ? rule.apply(term) : std::nullopt) {
            remarks.fired(instruction.position, rule.name);
            instruction.operation = std::move(*simpler);
            return true;
        }
    }
    return false;
}

}  // namespace

Changed simplify_arithmetic(Function& function, Context& context) {
    const Definitions definitions(function);
    bool changed = false;
    for_each_instruction(function, [&](Instruction& instruction) {
        for_each_operand(instruction, [&](Operand& operand) { definitions.skip_copies(operand); });
        while (apply_arithmetic_rule(function, definitions, instruction, context.remarks)) changed = true;
    });
    return changed_if(has_copies(function) || changed);
}

}  // namespace cminus::ssa
