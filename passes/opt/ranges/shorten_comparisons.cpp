// Compares by one subtraction where that cannot overflow, for a machine that can only compare with zero.
//
//     branch lt a, b -> yes, no    =>    t = sub a, b
//                                        branch lt t, 0 -> yes, no
//
// Value ranges show where it cannot. Where only the sign of one operand is known, the short form can be wrong on one
// side of the branch, so that side alone gets a test of the other sign. The rest is left to the back end.
#include "ir/analysis/ranges.hpp"
#include "passes/edit/builder.hpp"
#include "passes/edit/edit.hpp"
#include "passes/pass.hpp"

namespace cminus::ssa {
namespace {

/// The short form has wrongly given `suspect_outcome` if and only if `operand relation 0`.
struct Correction {
    bool suspect_outcome;
    Operand operand;
    Relation relation;
};

struct Shortening {
    BlockId block;
    std::size_t index;  ///< One past the instructions for the terminator.
    std::optional<Correction> correction;
};

bool short_form_is_exact(Relation relation, Range a, Range b, int bits) {
    return relation == Relation::eq || relation == Relation::ne || without_wrapping(Arithmetic::sub, a, b, bits);
}

std::optional<Correction> find_correction(const Branch& branch, Range a, Range b) {
    // Overflow needs opposite signs, and then makes the smaller operand look like the larger.
    const bool when_less = holds(branch.relation, 0, 1);
    if (a.low >= 0) return Correction{when_less, branch.right, Relation::lt};
    if (b.low >= 0) return Correction{!when_less, branch.left, Relation::lt};
    if (a.high < 0) return Correction{!when_less, branch.right, Relation::ge};
    if (b.high < 0) return Correction{when_less, branch.left, Relation::ge};
    return std::nullopt;
}

std::vector<Shortening> find_shortenings(const Function& function, RangeWalk& range, Remarks& remarks) {
    const Graph graph(function);
    std::vector<Shortening> found;
    const auto is_long = [&](const auto& test) {
        return constant_of(test.right) != 0 && function.type_of(test.left) == function.integer;
    };
    const auto shorten_if_exact = [&](const auto& test, Position position, Shortening place) {
        if (!short_form_is_exact(test.relation, range[test.left], range[test.right], function.word_bits())) {
            remarks.missed(position, "the difference of these operands might overflow");
            return false;
        }
        remarks.done(position, "a subtraction is enough for this comparison");
        found.push_back(place);
        return true;
    };
    const auto visit_instruction = [&](BlockId block, std::size_t index) {
        const Instruction& instruction = function[block].instructions[index];
        const auto* test = get_if<Compare>(&instruction.operation);
        if (test && is_long(*test)) shorten_if_exact(*test, instruction.position, {block, index});
    };
    const auto visit_terminator = [&](BlockId block) {
        const auto* branch = get_if<Branch>(&function[block].terminator);
        if (!branch || !is_long(*branch)) return;
        Shortening place{block, function[block].instructions.size()};
        const bool shortened = shorten_if_exact(*branch, branch->position, place);
        if (shortened) return;
        // The test at the bottom of a loop stays in one piece, for the loop passes to recognise.
        if (graph.goes_back(block, branch->if_true) || graph.goes_back(block, branch->if_false)) return;
        place.correction = find_correction(*branch, range[branch->left], range[branch->right]);
        if (place.correction) found.push_back(place);
    };
    range.visit({visit_instruction, visit_terminator});
    return found;
}

void add_correction(Function& function, BlockId block, const Correction& correction) {
    const Branch branch = get<Branch>(function[block].terminator);
    const BlockId suspect = correction.suspect_outcome ? branch.if_true : branch.if_false;
    const BlockId other = correction.suspect_outcome ? branch.if_false : branch.if_true;
    const BlockId sign = split_edge(function, block, suspect, "sign");
    function[sign].terminator = Branch{correction.relation, correction.operand,  Integer{0}, other, suspect,
                                       branch.position,     Likelihood::unlikely};
    copy_inputs(function, other, block, sign);
}

}  // namespace

Changed shorten_comparisons(Module& module, Context& context) {
    Ranges ranges(module);
    Changed changed = Changed::no;
    for (const FunctionId id : module.functions.ids()) {
        Function& function = module.functions[id];
        Insertions insertions;
        for (const auto& [block, index, correction] : find_shortenings(function, ranges[id], context.remarks)) {
            const auto subtract = [&](auto& test, Position position, std::vector<Instruction>& before) {
                Builder builder(function, position);
                test.left = builder.subtract(test.left, std::exchange(test.right, Integer{0}));
                builder.append_to(before);
            };
            if (index < function[block].instructions.size()) {
                Instruction& instruction = function[block].instructions[index];
                subtract(get<Compare>(instruction.operation), instruction.position, insertions.before(block, index));
            } else {
                Branch& branch = get<Branch>(function[block].terminator);
                subtract(branch, branch.position, insertions.before(block, index));
                if (correction) add_correction(function, block, *correction);
            }
        }
        const bool shortened = insertions.apply(function);
        if (!shortened) continue;
        prune_blocks(function);
        changed = Changed::yes;
    }
    return changed;
}

}  // namespace cminus::ssa
