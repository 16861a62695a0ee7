// Branches on each part of a sum or a product of comparisons (short-circuit evaluation).
//
//     a = lt i, n                              entry:  branch lt i, n -> second, no
//     b = ne x, 0                        =>    second: branch ne x, 0 -> yes, no
//     t = mul a, b
//     branch ne t, 0 -> yes, no
//
// Strict C-Minus has no `&&` or `||`, so its programs multiply and add truth values, each of which takes several steps
// to make. The operands of the comparisons are still computed, so their faults stay. The rest is dead code.
#include "ir/ssa/definitions.hpp"
#include "ir/tac/counts.hpp"
#include "passes/edit/edit.hpp"
#include "passes/pass.hpp"

namespace cminus::ssa {
namespace {

/// A value from 0 to `most` that is made of truth values, as a tree.
struct Tally {
    enum class Kind : std::uint8_t { truth, sum, product, complement };
    Kind kind;
    Word most = 1;
    Compare test = {};  ///< Of a truth: it is 1 if this holds.
    std::vector<Tally> parts = {};
};

class TallyReader {
public:
    explicit TallyReader(const Function& function)
        : function_(function), definitions_(function), uses_(count_uses(function)) {}

    std::optional<Tally> read(const Operand& operand, int depth = 0) const {
        constexpr int deepest = 4;
        const bool is_private = value_of(operand) && uses_[value_of(operand)] == 1;
        const auto* test = definitions_.as<Compare>(operand);
        if (test && is_private && !is_real(function_.type_of(test->left))) return Tally{Tally::Kind::truth, 1, *test};
        if (is_truth(operand, 0)) return Tally{Tally::Kind::truth, 1, {Relation::ne, operand, Integer{0}}};

        const auto* binary = definitions_.as<Binary>(operand);
        if (!binary || !is_private || depth == deepest) return std::nullopt;
        const std::optional<Tally> left = read(binary->left, depth + 1), right = read(binary->right, depth + 1);
        if (binary->op == Arithmetic::sub && constant_of(binary->left) == 1 && right && right->most == 1)
            return Tally{Tally::Kind::complement, 1, {}, {*right}};
        if (!left || !right) return std::nullopt;
        if (binary->op == Arithmetic::add)
            return Tally{Tally::Kind::sum, left->most + right->most, {}, {*left, *right}};
        if (binary->op != Arithmetic::mul) return std::nullopt;
        return Tally{Tally::Kind::product, left->most * right->most, {}, {*left, *right}};
    }

private:
    /// An inlined predicate leaves a phi of constants and comparisons.
    bool is_truth(const Operand& operand, int depth) const {
        constexpr std::size_t most_inputs = 8;
        if (definitions_.as<Compare>(operand)) return true;
        const Phi* phi = definitions_.phi(operand);
        if (!phi || depth == 2 || phi->inputs.size() > most_inputs) return false;
        return std::ranges::all_of(phi->inputs, [&](const Phi::Input& input) {
            return constant_of(input.value) == 0 || constant_of(input.value) == 1 || is_truth(input.value, depth + 1);
        });
    }

    const Function& function_;
    Definitions definitions_;
    IdVector<ValueId, int> uses_;
};

/// What a branch asks of a tally, and where each answer leads.
struct Question {
    enum class Whether : std::uint8_t { above_zero, at_its_most };
    Whether whether;
    BlockId yes, no;
    BranchCounts counts;  ///< Of the two answers, in a profile.
};

std::optional<Question> question_of(const Branch& branch, const Tally& tally) {
    const auto target = [&](Word value) {
        return holds(branch.relation, value, *constant_of(branch.right)) ? branch.if_true : branch.if_false;
    };
    Word reaching_yes = 0;
    const BlockId no = target(0), yes = target(tally.most);
    for (Word value = 1; value <= tally.most; ++value) reaching_yes += target(value) == yes ? 1 : 0;
    if (yes == no) return std::nullopt;
    const BranchCounts counts = yes == branch.if_true ? branch.counts : branch.counts.swapped();
    if (reaching_yes == tally.most) return Question{Question::Whether::above_zero, yes, no, counts};
    return reaching_yes == 1 ? std::optional(Question{Question::Whether::at_its_most, yes, no, counts}) : std::nullopt;
}

/// The counts of `a` and of `b`, from those of `a and b`. A profile has not seen which failed, so each takes half.
std::pair<BranchCounts, BranchCounts> share_counts(BranchCounts both) {
    const std::int64_t late_failures = both.if_false / 2;
    return {{add_counts(both.if_true, late_failures), both.if_false - late_failures}, {both.if_true, late_failures}};
}

/// Ends `block` with the branches that answer the question. The two targets have no phis.
void branch_on(Function& function, BlockId block, const Tally& tally, Question question, Position position) {
    const auto [whether, yes, no, counts] = question;
    if (tally.kind == Tally::Kind::truth) {
        function[block].terminator = Branch{tally.test.relation, tally.test.left, tally.test.right, yes, no, position,
                                            Likelihood::unknown, counts};
    } else if (tally.kind == Tally::Kind::complement) {
        branch_on(function, block, tally.parts[0], {whether, no, yes, counts.swapped()}, position);
    } else {
        const bool one_is_enough = tally.kind == Tally::Kind::sum && whether == Question::Whether::above_zero;
        const BlockId second = function.add_block(one_is_enough ? "or" : "and");
        const auto [early, late] = share_counts(one_is_enough ? counts.swapped() : counts);
        const Question first =
            one_is_enough ? Question{whether, yes, second, early.swapped()} : Question{whether, second, no, early};
        branch_on(function, block, tally.parts[0], first, position);
        branch_on(function, second, tally.parts[1], {whether, yes, no, one_is_enough ? late.swapped() : late},
                  position);
    }
}

}  // namespace

Changed split_conditions(Function& function, Context& context) {
    std::vector<std::tuple<BlockId, Tally, Question>> splits;
    const TallyReader reader(function);
    for (const BlockId block : function.order) {
        const auto* branch = get_if<Branch>(&function[block].terminator);
        const std::optional<Tally> tally =
            branch && is<Integer>(branch->right) ? reader.read(branch->left) : std::nullopt;
        if (!tally || tally->kind == Tally::Kind::truth) continue;
        if (const std::optional<Question> question = question_of(*branch, *tally)) {
            context.remarks.done(branch->position, "each part of this condition now has a branch of its own");
            splits.emplace_back(block, *tally, *question);
        }
    }
    for (const auto& [block, tally, question] : splits) {
        const BlockId yes = split_edge(function, block, question.yes, "yes");
        const BlockId no = split_edge(function, block, question.no, "no");
        branch_on(function, block, tally, {question.whether, yes, no, question.counts},
                  position_of(function[block].terminator));
    }
    if (!splits.empty()) prune_blocks(function);
    return changed_if(!splits.empty());
}

}  // namespace cminus::ssa
