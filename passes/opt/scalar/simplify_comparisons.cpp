// Simplifies integer comparisons, in branches and in values alike, by a table of rules.
//
//     t = lt a, b                        t = lt a, b
//     branch eq t, 0 -> yes, no    =>    branch ge a, b -> yes, no
//     u = gt 1, x                        u = le x, 0
//
// A comparison with zero is the cheapest kind, so the rules steer toward that.
#include "ir/ssa/definitions.hpp"
#include "passes/edit/edit.hpp"
#include "passes/pass.hpp"

namespace cminus::ssa {
namespace {

/// The comparison `x relation y` under inspection.
struct Test {
    const Function& function;
    const Definitions& definitions;
    Relation relation;
    Operand x, y;
    const Compare* x_is_test;  ///< If `x` is a comparison of integers that is made for this one alone.

    bool tests_equality() const { return relation == Relation::eq || relation == Relation::ne; }
};

using SimplerTest = std::optional<Compare>;

SimplerTest constant_second(const Test& t) {
    if (!is<Integer>(t.x) || is<Integer>(t.y)) return {};
    return Compare{mirrored(t.relation), t.y, t.x};
}

SimplerTest compare_with_itself(const Test& t) {
    if (t.x != t.y || is<Integer>(t.x)) return {};
    return Compare{t.relation, Integer{0}, Integer{0}};
}

SimplerTest one_to_zero(const Test& t) {
    const Word c = constant_of(t.y).value_or(0);
    if (c == 1 && t.relation == Relation::lt) return Compare{Relation::le, t.x, Integer{0}};
    if (c == 1 && t.relation == Relation::ge) return Compare{Relation::gt, t.x, Integer{0}};
    if (c == -1 && t.relation == Relation::gt) return Compare{Relation::ge, t.x, Integer{0}};
    if (c == -1 && t.relation == Relation::le) return Compare{Relation::lt, t.x, Integer{0}};
    return {};
}

SimplerTest move_constant_across(const Test& t) {
    const auto [base, amount] = t.definitions.as_sum(t.x);
    const Word c = constant_of(t.y).value_or(0);
    if (!t.tests_equality() || amount == 0 || c == 0) return {};
    return Compare{t.relation, base, Integer{runtime::subtract(c, amount, t.function.word_bits())}};
}

SimplerTest test_of_a_test(const Test& t) {
    const std::optional<Word> c = constant_of(t.y);
    if (!t.x_is_test || !c || holds<Word>(t.relation, 0, *c) == holds<Word>(t.relation, 1, *c)) return {};
    const auto& [relation, left, right] = *t.x_is_test;
    return Compare{holds<Word>(t.relation, 1, *c) ? relation : negated(relation), left, right};
}

constexpr std::pair<std::string_view, SimplerTest (*)(const Test&)> comparison_rules[] = {
    {"c < x = x > c", constant_second},       {"x < x = 0 < 0", compare_with_itself},
    {"x < 1 = x <= 0", one_to_zero},          {"x + b == c = x == c - b", move_constant_across},
    {"(x < y) != 0 = x < y", test_of_a_test},
};

class ComparisonRewriter {
public:
    ComparisonRewriter(const Function& function, Remarks& remarks)
        : function_(function), definitions_(function), uses_(count_uses(function)), remarks_(remarks) {}

    /// Applies the first rule that fits a `Compare` or a `Branch`.
    template <class Node>
    bool rewrite(Node& node, BlockId block, Position position) {
        if (is_real(function_.type_of(node.left))) return false;
        const Test test{function_, definitions_, node.relation, node.left, node.right, private_test(node.left, block)};
        for (const auto& [name, apply] : comparison_rules) {
            if (const SimplerTest simpler = apply(test)) {
                remarks_.fired(position, name);
                std::tie(node.relation, node.left, node.right) =
                    std::tie(simpler->relation, simpler->left, simpler->right);
                return true;
            }
        }
        return false;
    }

private:
    const Compare* private_test(const Operand& operand, BlockId block) const {
        const auto* test = definitions_.as<Compare>(operand);
        const bool fits = test && uses_[value_of(operand)] == 1 && definitions_.block(operand) == block;
        return fits && !is_real(function_.type_of(test->left)) ? test : nullptr;
    }

    const Function& function_;
    Definitions definitions_;
    IdVector<ValueId, int> uses_;
    Remarks& remarks_;
};

}  // namespace

Changed simplify_comparisons(Function& function, Context& context) {
    ComparisonRewriter rewriter(function, context.remarks);
    Changed changed = Changed::no;
    for (const BlockId block : function.order) {
        for (Instruction& instruction : function[block].instructions) {
            auto* compare = get_if<Compare>(&instruction.operation);
            while (compare && rewriter.rewrite(*compare, block, instruction.position)) changed = Changed::yes;
        }
        auto* branch = get_if<Branch>(&function[block].terminator);
        while (branch && rewriter.rewrite(*branch, block, branch->position)) changed = Changed::yes;
    }
    return changed;
}

}  // namespace cminus::ssa
