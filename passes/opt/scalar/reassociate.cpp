// Reorders the terms of integer sums (reassociation, after Briggs and Cooper).
//
//     t = add a, i    =>    t = add a, b
//     u = add t, b          u = add t, i
//
// Terms are added in the order in which they become known. If only `i` changes in a loop, `t` can now be hoisted.
// Constants are gathered into one, which goes last in a subscript, where it is free. Wrapping arithmetic makes any
// order right.
#include "ir/analysis/loop_nest.hpp"
#include "ir/ssa/definitions.hpp"
#include "passes/edit/builder.hpp"
#include "passes/edit/edit.hpp"
#include "passes/pass.hpp"

namespace cminus::ssa {
namespace {

struct Addend {
    Operand operand;
    bool negative = false;
    int depth = 0;  ///< Of the loops that change it.
};

struct FlatSum {
    bool is_subscript;  ///< And nothing else, so that its constant is free.
    std::vector<Addend> addends;
    Word constant = 0;
    bool buries_constant = false;  ///< Whether one is added before the last step.
    bool cancelled = false;
};

class Reassociator {
public:
    explicit Reassociator(Function& function)
        : function_(function),
          flow_(function),
          definitions_(function),
          uses_(count_uses(function)),
          index_uses_(function.values.size()),
          is_part_(function.values.size()) {
        for_each_instruction(function, [&](const Instruction& instruction) {
            const Address* address = address_of(instruction);
            if (address && value_of(address->index)) ++index_uses_[value_of(address->index)];
            if (!is_sum(instruction.result)) return;
            for_each_used_value(instruction, [&](ValueId part) {
                is_part_[part] = is_sum(part) && uses_[part] == 1 &&
                                 definitions_.block(part) == definitions_.block(instruction.result);
            });
        });
    }

    /// If a better order exists, builds the sum that way and gives its result.
    std::optional<Operand> rebuild(ValueId root, Builder& builder) const {
        if (!is_sum(root) || is_part_[root]) return std::nullopt;
        const BlockId block = definitions_.block(root);
        FlatSum sum{.is_subscript = index_uses_[root] == uses_[root]};
        flatten(root, false, 0, block, sum);
        const auto is_invariant = [&](const Addend& addend) { return addend.depth < flow_.loops.depth(block); };
        const auto invariants = std::ranges::count_if(sum.addends, is_invariant);
        const bool constant_first = invariants > 0 && sum.constant != 0 && !sum.is_subscript;
        const bool hoists = invariants + constant_first >= 2 && invariants < std::ssize(sum.addends);

        if (sum.addends.empty() || (!hoists && !sum.buries_constant && !sum.cancelled)) return std::nullopt;

        std::ranges::stable_sort(sum.addends, {}, &Addend::depth);
        sum.addends.insert(constant_first ? sum.addends.begin() + 1 : sum.addends.end(), {Integer{sum.constant}});
        return add_up(sum.addends, builder);
    }

private:
    bool is_sum(ValueId value) const {
        return (definitions_.as(Arithmetic::add, value) || definitions_.as(Arithmetic::sub, value)) &&
               function_.values[value].type == function_.integer;
    }

    /// A part that is used elsewhere too is still computed, so opening it must add no work.
    bool is_worth_opening(ValueId part, BlockId block, const FlatSum& sum) const {
        if (!part) return false;
        return is_part_[part] || (sum.is_subscript && depth_of(part, block) == flow_.loops.depth(block) &&
                                  definitions_.as_sum(part).amount != 0);
    }

    int depth_of(const Operand& operand, BlockId user) const {
        LoopId loop = flow_.loops.loop_of(definitions_.block(operand));
        while (loop && !flow_.loops.contains(loop, user)) loop = flow_.loops[loop].parent;
        return loop ? flow_.loops[loop].depth : 0;
    }

    void flatten(const Operand& operand, bool negative, int level, BlockId block, FlatSum& sum) const {
        constexpr int deepest = 6;
        const int bits = function_.word_bits();
        if (const std::optional<Word> known = constant_of(operand)) {
            sum.constant =
                negative ? runtime::subtract(sum.constant, *known, bits) : runtime::add(sum.constant, *known, bits);
            sum.buries_constant |= level > 1;
        } else if (level == 0 || (level < deepest && is_worth_opening(value_of(operand), block, sum))) {
            const Binary& node = *definitions_.as<Binary>(operand);
            flatten(node.left, negative, level + 1, block, sum);
            flatten(node.right, negative != (node.op == Arithmetic::sub), level + 1, block, sum);
        } else {
            const auto opposite = std::ranges::find_if(sum.addends, [&](const Addend& other) {
                return other.operand == operand && other.negative != negative;
            });
            if (opposite == sum.addends.end())
                return sum.addends.push_back({operand, negative, depth_of(operand, block)});
            sum.addends.erase(opposite);
            sum.cancelled = true;
        }
    }

    /// TM cannot negate, so a total stays negative until there is a value to subtract it from.
    static Operand add_up(std::span<const Addend> addends, Builder& builder) {
        Addend total = addends.front();
        for (const Addend& next : addends.subspan(1)) {
            const bool waits = is<Integer>(next.operand) && &next != &addends.back();
            if (total.negative == next.negative) {
                total.operand = builder.add(total.operand, next.operand);
            } else if (next.negative || waits) {
                total.operand = builder.subtract(total.operand, next.operand);
            } else {
                total = {builder.subtract(next.operand, total.operand)};
            }
        }
        return total.negative ? builder.subtract(Integer{0}, total.operand) : total.operand;
    }

    const Function& function_;
    ControlFlow flow_;
    Definitions definitions_;
    IdVector<ValueId, int> uses_, index_uses_;
    IdVector<ValueId, bool> is_part_;  ///< Of one larger sum, and used nowhere else.
};

}  // namespace

Changed reassociate(Function& function, Context& context) {
    const Reassociator reassociator(function);
    Insertions insertions;
    for (const BlockId block : function.order) {
        for (std::size_t index = 0; index < function[block].instructions.size(); ++index) {
            Instruction& instruction = function[block].instructions[index];
            Builder builder(function, instruction.position);
            if (const std::optional<Operand> total = reassociator.rebuild(instruction.result, builder)) {
                context.remarks.done(instruction.position, "reordered the terms of this sum");
                builder.append_to(insertions.before(block, index));
                instruction.operation = Copy{*total};
            }
        }
    }
    return changed_if(insertions.apply(function));
}

}  // namespace cminus::ssa
